"""Drives a core with cocotbext-axi's source and sink, and checks it against a brute-force hull."""

import itertools
import logging
import os
import random
import struct
import tomllib
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

SETTINGS = tomllib.loads(Path(os.environ["HULLGEN_SETTINGS"]).read_text())
WIDTH, HEIGHT = map(int, SETTINGS.get("resolution", "0x0").split("x"))
OK, EMPTY, OVERFLOW, OUT_OF_RANGE, NOT_FOUND, DUPLICATE, MALFORMED = range(7)
INSIDE, BOUNDARY, OUTSIDE = 8, 9, 10
INSERT, DELETE, QUERY, REPORT, CLEAR = range(5)


def side(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def on_segment(a, b, c):
    return side(a, b, c) == 0 and min(a, b) <= c <= max(a, b)


def hull(points):
    """An edge has every other point on it or to its left."""
    successor = {
        a: b
        for a, b in itertools.permutations(set(points), 2)
        if all(side(a, b, c) > 0 or on_segment(a, b, c) for c in points)
    }
    loop = sorted(points)[:1]
    while len(loop) < len(successor):
        loop.append(successor[loop[-1]])
    return loop


def locate(point, vertices):
    edges = list(zip(vertices, vertices[1:] + vertices[:1], strict=True))
    if any(on_segment(a, b, point) for a, b in edges):
        return BOUNDARY
    return INSIDE if edges and all(side(a, b, point) > 0 for a, b in edges) else OUTSIDE


def status(code):
    return code, [(0, 0)]


def hull_answer(points):
    return (OK, hull(points)) if points else status(EMPTY)


def anywhere():
    return random.randrange(WIDTH), random.randrange(HEIGHT)


def packed(points):
    return b"".join(struct.pack("<HH", *point) for point in points)


async def connect(dut):
    """Resets the core, and gives a source and a sink that both stall at random."""
    is_high = SETTINGS["reset"] == "sync-high"
    reset = dut.rst if is_high else dut.rst_n
    reset.value = int(is_high)
    dut.s_axis_tvalid.value = 0
    Clock(dut.clk, 10, unit="ns").start(start_high=False)
    await ClockCycles(dut.clk, 1)
    reset.value = int(not is_high)
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk)
    for end in source, sink:
        end.log.setLevel(logging.WARNING)
        end.set_pause_generator(random.random() < 0.3 for _ in itertools.count())
    return source, sink


async def expect(dut, sink, answers):
    for expected in answers:
        frame = await sink.recv()
        loop = list(struct.iter_unpack("<HH", frame.tdata))
        start = loop.index(min(loop))
        assert (frame.tuser, loop[start:] + loop[:start]) == expected
    await ClockCycles(dut.clk, 50)
    assert sink.empty()


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def point_sets(dut):
    source, sink = await connect(dut)
    sets = [[anywhere() for _ in range(count)] for count in range(1, 13)]
    requests = [(points, hull_answer(points)) for points in sets]
    requests.append(([(0, 0), (WIDTH, 0), (1, 1)], status(OUT_OF_RANGE)))
    if "points" in SETTINGS:
        requests.append(([(1, 1)] * (SETTINGS["points"] + 1), status(OVERFLOW)))
    random.shuffle(requests)
    for points, _ in requests:
        await source.send(packed(points))
    await expect(dut, sink, [answer for _, answer in requests])


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def video(dut):
    source, sink = await connect(dut)
    lanes, answers = SETTINGS["lanes"], []
    for count, short_row in (9, None), (0, None), (5, 3), (1, None), (20, None):
        lit = {anywhere() for _ in range(count)}
        for y in range(HEIGHT):
            line = bytes(255 * ((x, y) in lit) for x in range(WIDTH - lanes * (y == short_row)))
            starts = [int(y == 0 and x < lanes) for x in range(len(line))]
            await source.send(AxiStreamFrame(line, tuser=starts))
        answers.append(hull_answer(lit) if short_row is None else status(MALFORMED))
    await expect(dut, sink, answers)


def records(lit):
    """The eight header words and the hull of each 8-connected blob."""
    unvisited = set(lit)
    while unvisited:
        blob = [unvisited.pop()]
        for x, y in blob:
            near = unvisited & set(itertools.product((x - 1, x, x + 1), (y - 1, y, y + 1)))
            unvisited -= near
            blob.extend(near)
        (xs, ys), loop = zip(*blob, strict=True), hull(blob)
        box = min(ys) << 16 | min(xs), max(ys) << 16 | max(xs)
        yield (0x1000_0000 + len(loop), len(blob), *box, sum(xs), 0, sum(ys), 0), loop


def read_records(data):
    """The same from a packet without its trailer."""
    while data:
        header = struct.unpack("<8I", data[:32])
        end = 32 + 4 * (header[0] & 0xFFFF)
        loop, data = list(struct.iter_unpack("<HH", data[32:end])), data[end:]
        start = loop.index(min(loop))
        yield header, loop[start:] + loop[:start]


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def blobs(dut):
    source, sink = await connect(dut)
    for threshold, dark, min_pixels in (170, 0, 0), (100, 1, 2), (0, 1, 0), (128, 0, 3):
        dut.threshold.value, dut.dark.value, dut.min_pixels.value = threshold, dark, min_pixels
        lit = set()
        for y in range(HEIGHT):
            line = random.randbytes(WIDTH)
            lit |= {(x, y) for x, level in enumerate(line) if (level >= threshold) != dark}
            starts = [int(y == 0 and x < SETTINGS["lanes"]) for x in range(WIDTH)]
            await source.send(AxiStreamFrame(line, tuser=starts))
        expected = sorted(record for record in records(lit) if record[0][1] >= min_pixels)
        packet = await sink.recv()
        assert sorted(read_records(packet.tdata[:-4])) == expected
        assert packet.tdata[-4:] == struct.pack("<I", 0x2000_0000 + len(expected))
        assert packet.tuser == OK


def apply(stored, operation, point):
    if operation == REPORT:
        return hull_answer(stored)
    if operation == QUERY:
        return status(locate(point, hull(stored)))
    if operation == DELETE and point not in stored:
        return status(NOT_FOUND)
    if operation == INSERT and point in stored:
        return status(DUPLICATE)
    if operation == INSERT and len(stored) == SETTINGS["points"]:
        return status(OVERFLOW)
    if operation == CLEAR:
        stored.clear()
    else:
        stored ^= {point}
    return status(OK)


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def operations(dut):
    source, sink = await connect(dut)
    stored, answers = set(), []
    for operation in random.choices(range(5), weights=[12, 12, 6, 6, 1], k=200):
        point = anywhere()
        await source.send(AxiStreamFrame(packed([point]), tuser=operation))
        answers.append(apply(stored, operation, point))
    await expect(dut, sink, answers)


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def ranks(dut):
    source, sink = await connect(dut)
    vectors = [random.choices([0, 7, 128, 255], k=3) for _ in range(40)]
    for values in vectors:
        await source.send(bytes(values))
    for values in vectors:
        (word,) = (await sink.recv()).tdata
        expected = [sum(other >= own for other in values) for own in values]
        assert [word >> shift & 3 for shift in (0, 2, 4)] == expected
