//! An AXI4-Lite subordinate port, as single accesses that are granted or refused at once.

use crate::hdl::{Module, Signal};
use crate::soc::registers::{ADDRESS_BITS, Register};

const OKAY: u64 = 0b00;
const SLVERR: u64 = 0b10;

/// One direction of the port. Every output is a register.
#[derive(Clone, Copy)]
pub struct Channels<'m> {
    address: Signal<'m>,
    /// An address, with its data if it is a write, is on offer.
    is_offered: Signal<'m>,
    takes_address: Signal<'m>,
    /// `wdata` or `rdata`.
    pub data: Signal<'m>,
    response: Signal<'m>,
    responds: Signal<'m>,
    response_is_taken: Signal<'m>,
}

#[derive(Clone, Copy)]
pub struct Port<'m> {
    pub write: Channels<'m>,
    pub strobes: Signal<'m>,
    pub read: Channels<'m>,
}

impl<'m> Port<'m> {
    pub fn new(m: &'m Module) -> Self {
        let input = |name: &str, width| m.input(&format!("s_axil_{name}"), width);
        let output = |name: &str, width| {
            let name = format!("s_axil_{name}");
            m.output(&name, m.reg_reset(&name, width, 0))
        };
        let address = |name: &str| {
            let address = input(&format!("{name}addr"), ADDRESS_BITS);
            input(&format!("{name}prot"), 3).note("ignored");
            (address, input(&format!("{name}valid"), 1), output(&format!("{name}ready"), 1))
        };
        let response = |name: &str| {
            let response = output(&format!("{name}resp"), 2).note("OKAY or SLVERR");
            (response, output(&format!("{name}valid"), 1), input(&format!("{name}ready"), 1))
        };
        let channels = |(address, is_offered, takes_address), data, name| {
            let (response, responds, response_is_taken) = response(name);
            Channels {
                address,
                is_offered,
                takes_address,
                data,
                response,
                responds,
                response_is_taken,
            }
        };

        let (awaddr, awvalid, awready) = address("aw");
        let (wdata, strobes, wvalid) = (input("wdata", 32), input("wstrb", 4), input("wvalid", 1));
        m.output("s_axil_wready", awready);
        let write = channels((awaddr, awvalid & wvalid, awready), wdata, "b");
        let read = channels(address("ar"), output("rdata", 32), "r");
        Self { write, strobes, read }
    }
}

impl<'m> Channels<'m> {
    /// Whether an access happens on this edge. `ready` rises only for an offer, which must then hold.
    pub fn happens(self) -> Signal<'m> {
        self.takes_address
    }

    /// Whether the address is in the word of `register`.
    pub fn selects(self, register: &Register) -> Signal<'m> {
        let m = self.address.module();
        let name = format!("WORD_{}", register.name);
        let word = m.parameter(&name, ADDRESS_BITS - 2, (register.offset / 4).into());
        self.address.slice(2..ADDRESS_BITS).eq(word)
    }

    /// Takes one access at a time, and responds to it in the next cycle.
    pub fn respond(self, is_granted: Signal<'m>) {
        let m = self.address.module();
        let code = |name, value| m.parameter(name, 2, value);
        self.takes_address.set(self.is_offered & !self.takes_address & !self.responds);
        m.when(self.takes_address, || {
            self.responds.set(1);
            self.response.set(is_granted.mux(code("RESP_OKAY", OKAY), code("RESP_SLVERR", SLVERR)));
        })
        .else_when(self.response_is_taken, || self.responds.set(0));
    }
}
