//! Least squares on relative errors, held near the figures on paper.

use std::collections::BTreeMap;

use crate::fpga::sizing::weights::Formula;

/// A weight of 2 costs as much as one design that is off by the root of this.
const STIFFNESS: f64 = 0.03;
/// A group's factor is drawn toward 1 as if by this many designs that need no correction.
const CAUTION: f64 = 1.0;
const ROUNDS: usize = 500;

pub struct Example {
    pub group: String,
    pub terms: Vec<f64>,
    pub measured: f64,
}

pub fn fit(examples: &[Example]) -> Formula {
    let count = examples.iter().map(|example| example.terms.len()).max().unwrap_or(0);
    let mut formula = Formula { weights: vec![1.0; count], ..Formula::default() };
    let ratio = |formula: &Formula, example: &Example| {
        formula.apply(&example.group, &example.terms) / example.measured
    };
    // Each weight in turn goes to its best value while the others stand still.
    for index in (0..count).cycle().take(count * ROUNDS) {
        let (mut slope, mut curvature) = (STIFFNESS * (formula.weights[index] - 1.0), STIFFNESS);
        for example in examples {
            let share = example.terms[index] / example.measured;
            slope += share * (ratio(&formula, example) - 1.0);
            curvature += share * share;
        }
        formula.weights[index] = (formula.weights[index] - slope / curvature).max(0.0);
    }
    let mut residuals = BTreeMap::<_, Vec<f64>>::new();
    for example in examples {
        residuals.entry(example.group.clone()).or_default().push(-ratio(&formula, example).ln());
    }
    let rounded = |value: f64| (value * 1000.0).round() / 1000.0;
    let factor =
        |logs: Vec<f64>| rounded((logs.iter().sum::<f64>() / (logs.len() as f64 + CAUTION)).exp());
    Formula {
        weights: formula.weights.into_iter().map(rounded).collect(),
        factors: residuals.into_iter().map(|(group, logs)| (group, factor(logs))).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_recovers_weights_and_the_factor_of_an_odd_group() {
        let example = |group: &str, factor: f64, step: u32| {
            let terms = vec![f64::from(1 + step % 7), f64::from(1 + step % 5)];
            Example {
                group: group.into(),
                measured: factor * (1.3 * terms[0] + 0.7 * terms[1]),
                terms,
            }
        };
        let usual = (0..350).map(|step| example("usual", 1.0, step));
        let examples: Vec<_> = usual.chain((0..35).map(|step| example("odd", 1.2, step))).collect();
        let formula = fit(&examples);
        for (group, expected) in [("usual", 137.0), ("odd", 164.4)] {
            let predicted = formula.apply(group, &[100.0, 10.0]);
            assert!((predicted / expected - 1.0).abs() < 0.02, "{group}: {predicted}");
        }
    }
}
