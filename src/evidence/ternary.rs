//! Runs a gate netlist on every value of its input at once, with 0, 1 and "unknown" for values.
//!
//! A register without an initial value starts unknown, and a gate is known only if every value of
//! its unknown inputs gives the same. So an output that ends at 0 is 0 from every power-up state.

use std::collections::BTreeMap;
use std::io::BufRead;

/// A gate's number times two, plus one if it is inverted, as in the AIGER format.
type Literal = usize;

/// A bit for each of the cases that run together.
type Cases = [u64; 8];
const CASES_AT_ONCE: u64 = 512;
const NONE: Cases = [0; 8];
const ALL: Cases = [u64::MAX; 8];

/// AND gates and registers, with one output.
pub(super) struct Gates {
    literals: usize,
    /// The bits of the input `choice`. Any other input is unknown.
    choices: Vec<Literal>,
    /// Each register, its next value and its initial one.
    registers: Vec<(Literal, Literal, Option<bool>)>,
    /// Each gate and its two inputs, in an order in which they can run.
    ands: Vec<[Literal; 3]>,
    output: Literal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Counterexample {
    /// With this choice the output ends at 1.
    Fails(u64),
    /// With this choice it may depend on the power-up state.
    Unknown(u64),
}

impl Gates {
    /// Reads binary AIGER with symbols, as ABC writes it.
    pub(super) fn parse(mut bytes: &[u8]) -> Self {
        let mut numbers = || -> Vec<usize> {
            let mut line = String::new();
            bytes.read_line(&mut line).unwrap();
            line.split_whitespace().filter_map(|word| word.parse().ok()).collect()
        };
        let [largest, inputs, registers, 1, ..] = numbers()[..] else { panic!("not one output") };
        let first_gate = inputs + registers + 1;
        let mut register = |own| {
            let row = numbers();
            let initial = row.get(1).copied().unwrap_or(0);
            (own, row[0], (initial != own).then_some(initial == 1))
        };
        let registers = (inputs + 1..first_gate).map(|index| register(2 * index)).collect();
        let output = numbers()[0];
        // A gate is two steps down from its own literal, each in groups of seven bits.
        let mut step = || {
            let length = bytes.iter().position(|byte| byte & 0x80 == 0).unwrap() + 1;
            let groups = bytes.split_off(..length).unwrap();
            groups.iter().rfold(0, |sum, group| sum << 7 | usize::from(group & 0x7f))
        };
        let mut gate = |own: Literal| {
            let a = own - step();
            [own, a, a - step()]
        };
        let ands = (first_gate..=largest).map(|index| gate(2 * index)).collect();
        let choice = |line: &str| {
            let (index, bit) = line.strip_prefix('i')?.strip_suffix(']')?.split_once(" choice[")?;
            Some((bit.parse::<usize>().ok()?, 2 * index.parse::<usize>().ok()? + 2))
        };
        let choices =
            BTreeMap::from_iter(String::from_utf8_lossy(bytes).lines().filter_map(choice));
        let choices = choices.into_values().collect();
        Self { literals: 2 * largest + 2, choices, registers, ands, output }
    }

    /// How many values `choice` has.
    pub(super) fn cases(&self) -> u64 {
        1 << self.choices.len()
    }

    /// The first choice for which the output is not 0 after `cycles` clock edges.
    pub(super) fn counterexample(&self, cycles: usize) -> Option<Counterexample> {
        let clocked = self.cone(self.registers.iter().map(|&(_, next, _)| next));
        let judging = self.cone([self.output]);
        (0..self.cases()).step_by(CASES_AT_ONCE as usize).find_map(|first| {
            let mut high = self.power_up(first);
            let mut taken = Vec::new();
            for _ in 0..cycles {
                settle(&clocked, &mut high);
                taken.extend(
                    self.registers.iter().map(|&(_, next, _)| [high[next], high[next ^ 1]]),
                );
                for (&(own, ..), value) in self.registers.iter().zip(taken.drain(..)) {
                    [high[own], high[own ^ 1]] = value;
                }
            }
            settle(&judging, &mut high);
            let is = |literal: Literal, case: u64| {
                high[literal][case as usize / 64] >> (case % 64) & 1 == 1
            };
            let case = (0..CASES_AT_ONCE).find(|&case| !is(self.output ^ 1, case))?;
            let kind =
                if is(self.output, case) { Counterexample::Fails } else { Counterexample::Unknown };
            Some(kind(first + case))
        })
    }

    /// For each literal, the cases from `first` on in which it is known to be 1.
    fn power_up(&self, first: u64) -> Vec<Cases> {
        let mut high = vec![NONE; self.literals];
        high[1] = ALL;
        for &(own, _, initial) in &self.registers {
            initial.inspect(|&value| high[own ^ usize::from(!value)] = ALL);
        }
        for (bit, &literal) in self.choices.iter().enumerate() {
            for case in 0..CASES_AT_ONCE {
                let is_low = (first + case) >> bit & 1 == 0;
                high[literal ^ usize::from(is_low)][case as usize / 64] |= 1 << (case % 64);
            }
        }
        high
    }

    /// The gates that `roots` depend on within a cycle.
    fn cone(&self, roots: impl IntoIterator<Item = Literal>) -> Vec<[Literal; 3]> {
        let mut is_needed = vec![false; self.literals / 2];
        roots.into_iter().for_each(|root| is_needed[root / 2] = true);
        for &[own, a, b] in self.ands.iter().rev() {
            if is_needed[own / 2] {
                (is_needed[a / 2], is_needed[b / 2]) = (true, true);
            }
        }
        self.ands.iter().copied().filter(|&[own, ..]| is_needed[own / 2]).collect()
    }
}

fn settle(ands: &[[Literal; 3]], high: &mut [Cases]) {
    for &[own, a, b] in ands {
        let (mut both, mut either_low) = (high[a], high[a ^ 1]);
        let (b_high, b_low) = (&high[b], &high[b ^ 1]);
        for word in 0..both.len() {
            both[word] &= b_high[word];
            either_low[word] |= b_low[word];
        }
        (high[own], high[own ^ 1]) = (both, either_low);
    }
}

#[test]
fn it_tells_a_failure_from_what_the_power_up_state_decides() {
    // The output is the AND of both bits of the choice and of a register that holds its value.
    let verdict = |initial: &str| {
        let text =
            format!("aig 5 2 1 1 2\n6{initial}\n10\n\x04\x02\x02\x02i0 choice[0]\ni1 choice[1]\n");
        Gates::parse(text.as_bytes()).counterexample(2)
    };
    assert_eq!(verdict(""), None);
    assert_eq!(verdict(" 1"), Some(Counterexample::Fails(3)));
    assert_eq!(verdict(" 6"), Some(Counterexample::Unknown(3)));
}
