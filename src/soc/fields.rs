//! `NAME_fields`: each record's fields side by side, for a user's own logic.

use crate::error::Result;
use crate::geometry::blobs::Blob;
use crate::geometry::measures::Measures;
use crate::hdl::{Circuit, Module, Signal};
use crate::protocols::blobs::packet::{COUNT_BITS, VERTEX_BITS};
use crate::protocols::schema::{Form, Schema};
use crate::protocols::{Protocol, Status};

pub const NAME: &str = "fields";

const SUMMARY: &str = "\
Listens to the core's output stream, and shows each record's fields side by side.

It never holds the stream up. The fields are all those of one record while record_valid is high, \
which is for the one cycle after that record's last word has moved.";

#[derive(Clone, Debug)]
pub struct Fields {
    header: Schema<Blob>,
    measures: Option<Schema<Measures>>,
}

impl Fields {
    /// None unless the answers are records.
    pub(super) fn new(protocol: &Protocol) -> Option<Self> {
        Some(Self {
            header: protocol.gives.header()?,
            measures: protocol.is_measured.then(Measures::schema),
        })
    }

    pub fn circuit(&self) -> Result<Circuit> {
        let m = Module::new(NAME, SUMMARY);
        let listened =
            |own: &str, width| m.input(&format!("m_axis_t{own}"), width).note("the core's own");
        let data = listened("data", 32);
        let [valid, ready, last] = ["valid", "ready", "last"].map(|own| listened(own, 1));
        let output = |name: &str, register| m.output(name, register);
        let record_valid = output("record_valid", m.reg_reset("record_valid", 1, 0))
            .note("a strobe: the fields are one record's");

        m.section("The word's place in its record. All the vertices share one place.");
        let hull_place = self.header.end();
        let places = hull_place + 1 + self.measures.as_ref().map_or(0, Schema::end);
        let place = m.reg_reset("place", places, 1).note("one-hot");
        let due = m.reg("due", VERTEX_BITS).note("the vertices that are still to come");
        let moves = (valid & ready).named("moves");
        let goes_on = (moves & !last & (!place.bit(hull_place) | due.eq(1))).named("goes_on");
        m.when(goes_on, || place.set(m.concat([place.msb(), place.low(places - 1)])));
        m.when(moves & place.bit(0), || due.set(data.low(VERTEX_BITS)))
            .else_when(moves & place.bit(hull_place), || due.set(due - 1));
        record_valid.set(goes_on & place.msb());

        m.section("The fields.");
        let word = Word { data, at: &|at| moves & place.bit(at) };
        word.caught("vertices", "those of its hull", &[0], 0..VERTEX_BITS);
        word.show(&self.header, 0);
        self.measures.iter().for_each(|measures| word.show(measures, hull_place + 1));

        m.section("The trailer.");
        let frame_valid = output("frame_valid", m.reg_reset("frame_valid", 1, 0))
            .note("a strobe: a frame has ended");
        let status = output("status", m.reg("status", Status::BITS)).note("that frame's; 0 is ok");
        frame_valid.set(moves & last);
        m.when(moves & last, || status.set(data.slice(COUNT_BITS..COUNT_BITS + Status::BITS)));
        m.finish()
    }
}

struct Word<'a, 'm> {
    data: Signal<'m>,
    /// Whether it moves, and has this place in its record.
    at: &'a dyn Fn(usize) -> Signal<'m>,
}

impl Word<'_, '_> {
    /// An output for each number of `schema`, whose record starts at the place `start`.
    fn show<T>(&self, schema: &Schema<T>, start: usize) {
        for (at, field) in schema.placed() {
            let (name, meaning, at) = (field.name, field.meaning.replace('`', ""), start + at);
            let point = |name: &str, meaning: &str, at| {
                self.caught(&format!("{name}_x"), meaning, &[at], 0..16);
                self.caught(&format!("{name}_y"), &format!("goes with {name}_x"), &[at], 16..32);
            };
            match field.form {
                Form::Number => self.caught(name, &meaning, &[at], 0..32),
                Form::Wide => self.caught(name, &meaning, &[at, at + 1], 0..32),
                Form::Point => point(name, &meaning, at),
                Form::TwoPoints => {
                    point(&format!("{name}_0"), &meaning, at);
                    point(&format!("{name}_1"), "the second of them", at + 1);
                }
            }
        }
    }

    /// An output with these `bits` of the words at `places`, the first lowest.
    fn caught(&self, name: &str, meaning: &str, places: &[usize], bits: std::ops::Range<usize>) {
        let m = self.data.module();
        let part = |(&at, end): (&usize, &str)| {
            let register = m.reg(&format!("{name}{end}"), bits.len());
            m.when((self.at)(at), || register.set(self.data.slice(bits.clone())));
            register
        };
        let ends: &[&str] = if places.len() == 1 { &[""] } else { &["_low", "_high"] };
        m.output(name, m.concat(places.iter().zip(ends.iter().copied()).map(part))).note(meaning);
    }
}
