//! Plays one frame into the core, and writes the one frame that replies to it.

use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Idle,
    Header,
    Echo,
    Identify,
    Control,
    Gather,
    Offer,
    Answer,
    Take,
    Refuse,
    Finish,
}

#[derive(LogicBlock)]
pub struct Player {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The host is sending, so it no longer waits for the frame in hand.
    pub interrupt: Signal<In, Bit>,
    pub frame_ended: Signal<In, Bit>,
    pub frame_is_good: Signal<In, Bit>,

    pub data: Signal<In, Bits<8>>,
    pub available: Signal<In, Bit>,
    pub drained: Signal<In, Bit>,
    pub pop: Signal<Out, Bit>,

    pub reply: Signal<Out, Bits<8>>,
    pub put: Signal<Out, Bit>,
    pub finish: Signal<Out, Bit>,
    pub reply_ready: Signal<In, Bit>,

    pub core_reset: Signal<Out, Bit>,
    /// `data` is the next byte of the input beat.
    pub shift: Signal<Out, Bit>,
    pub s_valid: Signal<Out, Bit>,
    pub s_ready: Signal<In, Bit>,
    /// The output beat, lowest byte first.
    pub m_bytes: Vec<Signal<In, Bits<8>>>,
    pub m_last: Signal<In, Bit>,
    pub m_valid: Signal<In, Bit>,
    pub m_ready: Signal<Out, Bit>,

    step: DFF<Step>,
    /// Only a greeting opens a session, and any fault ends it. Outside one the core is in reset.
    in_session: DFF<Bit>,
    /// The byte of the identity or of a beat.
    index: DFF<Bits<11>>,
    /// A frame may end anywhere, and the next then goes on with the same record.
    in_record: DFF<Bit>,
    repeats: DFF<Bits<7>>,
    /// The record's beat is on offer, whatever the step.
    offering: DFF<Bit>,
    awaits_answer: DFF<Bit>,
    identity: ROM<Bits<8>, 8>,
    letter: DFF<Bits<8>>,
    last_letter: Constant<Bits<8>>,
    last_beat_byte: Constant<Bits<11>>,
    last_answer_byte: Constant<Bits<11>>,
}

impl Player {
    /// An identity has 1 to 256 bytes, and a beat 1 to 2048.
    pub fn new(identity: &[u8], beat_bytes: usize, answer_bytes: usize) -> Self {
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            interrupt: Signal::default(),
            frame_ended: Signal::default(),
            frame_is_good: Signal::default(),
            data: Signal::default(),
            available: Signal::default(),
            drained: Signal::default(),
            pop: Signal::default(),
            reply: Signal::default(),
            put: Signal::default(),
            finish: Signal::default(),
            reply_ready: Signal::default(),
            core_reset: Signal::default(),
            shift: Signal::default(),
            s_valid: Signal::default(),
            s_ready: Signal::default(),
            m_bytes: (0..answer_bytes).map(|_| Signal::default()).collect(),
            m_last: Signal::default(),
            m_valid: Signal::default(),
            m_ready: Signal::default(),
            step: DFF::default(),
            in_session: DFF::default(),
            index: DFF::default(),
            in_record: DFF::default(),
            repeats: DFF::default(),
            offering: DFF::default(),
            awaits_answer: DFF::default(),
            identity: identity.iter().map(|letter| letter.to_bits()).into(),
            letter: DFF::default(),
            last_letter: Constant::new((identity.len() - 1).to_bits()),
            last_beat_byte: Constant::new((beat_bytes - 1).to_bits()),
            last_answer_byte: Constant::new((answer_bytes - 1).to_bits()),
        }
    }
}

impl Logic for Player {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, in_session, index, in_record, repeats, awaits_answer, letter);
        dff_setup!(self, clock, offering);
        self.identity.address.next = self.index.q.val().get_bits::<8>(0);
        self.letter.d.next = self.identity.data.val();
        self.core_reset.next = !self.in_session.q.val();
        self.s_valid.next = self.offering.q.val();
        self.m_ready.next = self.step.q.val() == Step::Take;
        self.finish.next = self.step.q.val() == Step::Finish;
        self.shift.next = self.step.q.val() == Step::Gather && self.available.val();
        self.pop.next = false;
        self.put.next = false;
        self.reply.next = 0.into();
        if self.offering.q.val() && self.s_ready.val() {
            self.repeats.d.next = self.repeats.q.val() - 1;
            self.offering.d.next = self.repeats.q.val() != 0;
        }

        match self.step.q.val() {
            Step::Idle => {
                if self.frame_ended.val() && self.frame_is_good.val() {
                    self.step.d.next = Step::Header;
                } else if self.frame_ended.val() {
                    self.step.d.next = Step::Refuse;
                }
            }
            Step::Header => {
                if self.available.val() && self.data.val().get_bit(7) {
                    self.in_session.d.next = false;
                    self.step.d.next = Step::Echo;
                } else if self.available.val() && self.in_session.q.val() {
                    self.step.d.next = Step::Echo;
                } else if self.available.val() || self.drained.val() {
                    self.step.d.next = Step::Refuse;
                }
            }
            Step::Echo => {
                self.reply.next = self.data.val();
                self.put.next = true;
                self.pop.next = self.reply_ready.val();
                if !self.in_session.q.val() {
                    self.index.d.next = 0.into();
                    self.in_record.d.next = false;
                    if self.reply_ready.val() {
                        self.step.d.next = Step::Identify;
                    }
                } else if self.reply_ready.val() && self.in_record.q.val() {
                    self.step.d.next = Step::Gather;
                } else if self.reply_ready.val() {
                    self.step.d.next = Step::Control;
                }
            }
            Step::Identify => {
                self.in_session.d.next = true;
                self.reply.next = self.letter.q.val();
                self.put.next = true;
                if self.reply_ready.val() {
                    self.index.d.next = self.index.q.val() + 1;
                    if self.index.q.val().get_bits::<8>(0) == self.last_letter.val() {
                        self.step.d.next = Step::Finish;
                    }
                }
            }
            Step::Control => {
                self.index.d.next = 0.into();
                self.repeats.d.next = self.data.val().get_bits::<7>(0);
                self.awaits_answer.d.next = self.data.val().get_bit(7);
                self.pop.next = self.available.val();
                if self.available.val() {
                    self.step.d.next = Step::Gather;
                } else if self.drained.val() {
                    self.step.d.next = Step::Finish;
                }
            }
            Step::Gather => {
                self.in_record.d.next = true;
                self.pop.next = self.available.val();
                if self.available.val() {
                    self.index.d.next = self.index.q.val() + 1;
                    if self.index.q.val() == self.last_beat_byte.val() {
                        self.offering.d.next = true;
                        self.step.d.next = Step::Offer;
                    }
                } else if self.drained.val() {
                    self.step.d.next = Step::Finish;
                }
            }
            Step::Offer => {
                self.in_record.d.next = false;
                self.index.d.next = 0.into();
                if self.offering.q.val() {
                    // A core that answers as it goes may need its output taken to go on.
                    if !self.s_ready.val() && self.m_valid.val() && !self.m_last.val() {
                        self.step.d.next = Step::Answer;
                    }
                } else if self.awaits_answer.q.val() {
                    self.step.d.next = Step::Answer;
                } else {
                    self.step.d.next = Step::Control;
                }
            }
            Step::Answer => {
                // A stalled beat holds, so its bytes go out straight from the core's ports.
                for byte in 0..self.m_bytes.len() {
                    if self.index.q.val().index() == byte {
                        self.reply.next = self.m_bytes[byte].val();
                    }
                }
                self.put.next = self.m_valid.val();
                if self.m_valid.val() && self.reply_ready.val() {
                    self.index.d.next = self.index.q.val() + 1;
                    if self.index.q.val() == self.last_answer_byte.val() {
                        self.step.d.next = Step::Take;
                    }
                }
            }
            Step::Take => {
                self.step.d.next = Step::Offer;
                if self.m_last.val() {
                    self.awaits_answer.d.next = false;
                }
            }
            Step::Refuse => {
                self.in_session.d.next = false;
                self.put.next = true;
                if self.reply_ready.val() {
                    self.step.d.next = Step::Finish;
                }
            }
            Step::Finish => {
                if self.reply_ready.val() {
                    self.step.d.next = Step::Idle;
                }
            }
            _ => self.step.d.next = Step::Idle,
        }
        if self.reset.val() || (self.interrupt.val() && self.step.q.val() != Step::Idle) {
            self.step.d.next = Step::Idle;
            self.in_session.d.next = false;
            self.offering.d.next = false;
        }
    }
}
