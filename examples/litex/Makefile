# Builds firmware.bin. soc.py runs it in a folder beside LiteX's software/.
include ../software/include/generated/variables.mak
include $(SOC_DIRECTORY)/software/common.mak

VPATH = $(dir $(firstword $(MAKEFILE_LIST))):$(CPU_DIRECTORY)
CFLAGS += -I$(DRIVERS)

firmware.bin: firmware.elf
	$(OBJCOPY) -O binary $< $@

firmware.elf: crt0.o firmware.o
	$(CC) $(LDFLAGS) -T $(SOC_DIRECTORY)/software/demo/linker.ld -N -o $@ $^ \
		$(PACKAGES:%=-L../software/%) -Wl,--whole-archive -Wl,--gc-sections $(LIBS:lib%=-l%)

firmware.o: firmware.c $(DRIVERS)/hull.h
	$(call compile,-Werror)

crt0.o: crt0.S
	$(assemble)
