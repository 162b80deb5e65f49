//! From the poses of the calipers to the four lengths.

use super::multiplier::{self, Factors};
use super::rounds::Pace;
use super::smallest::{self, Rectangle};
use super::sweep::{Pose, Segment};
use super::{Size, root};
use crate::hdl::{Part, Record, Signal, record};

record! {
    pub struct Inputs<'m> {
        pace: Pace<'m>,
        /// this beat starts a step of the calipers
        steps,
        pose: Pose<'m>,
        /// the squared Feret diameter
        longest,
    }
}

record! {
    pub struct Lengths<'m> {
        feret,
        width,
        along,
        across,
    }
}

record! {
    pub struct Outputs<'m> {
        /// the last beat; the results hold from the next cycle
        is_done,
        lengths: Lengths<'m>,
        /// the edge under the smallest rectangle
        edge: Segment<'m>,
    }
}

const SUMMARY: &str = "\
Turns the poses of the calipers into lengths. Each is reach / sqrt(norm): one round squares the \
reach, and the next takes the root. Two more lengths follow the last of the N poses:

  round     1      2      ...  N        N + 1  N + 2  N + 3
  multiply  pose   pose   ...  pose     Feret  along
  root             pose   ...  pose     pose   Feret  along

A pose's length is the hull's width across its edge. Its rectangle's area is multiplied and \
compared in the same two rounds.";

pub fn part<'m>(size: Size) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("measure_gauge", SUMMARY, move |m, Inputs { pace, steps, pose, longest }| {
        let Pace { beat, loads, multiplies, roots } = pace;

        m.section("What this round does.");
        let from_beat = |name, next: Signal<'m>| {
            let flag = m.reg_reset(name, 1, 0);
            m.when(beat, || flag.set(next));
            flag
        };
        let finds_pose = from_beat("finds_pose", steps);
        let multiplies_pose = from_beat("multiplies_pose", finds_pose);
        let roots_pose = from_beat("roots_pose", multiplies_pose);
        let roots_feret = from_beat("roots_feret", roots_pose & !multiplies_pose);
        let roots_along = from_beat("roots_along", roots_feret);
        let is_first = from_beat("is_first", !roots_pose);

        m.section("Multiply.");
        let offered = Rectangle { edge: pose.edge, norm: pose.norm, along: pose.along };
        let best = offered.wire_like("best");
        let job = |of_pose, of_best| multiplies_pose.mux(of_pose, roots_pose.mux(longest, of_best));
        let reach = job(pose.across, best.along).named("reach");
        let multiply = |name, a, b| {
            m.instance(name, multiplier::part(), Factors { loads, steps: multiplies, a, b })
        };
        let square = multiply("square", reach, reach);
        let area = multiply("area", pose.along, pose.across);
        let rectangle = offered.reg_like("rectangle");
        m.when(loads, || rectangle.set(Rectangle { norm: job(pose.norm, best.norm), ..offered }));

        m.section("Take the root, and compare.");
        let inputs = root::Inputs { loads, steps: roots, square, norm: rectangle.norm };
        let length = m.instance("root", root::part(size), inputs);
        let settles = (beat & roots_pose).named("settles");
        let inputs = smallest::Inputs { loads, rectangle, area, settles, is_first };
        let smallest = m.instance("smallest", smallest::part(), inputs);
        best.assign(smallest.best);

        m.section("Keep the lengths. The last stays in `root`.");
        let [feret, width, across] = ["feret", "width", "across"].map(|name| length.reg_like(name));
        m.when(settles & (is_first | length.lt(width)), || width.set(length));
        m.when(smallest.wins, || across.set(length));
        m.when(roots_feret, || feret.set(length));
        Outputs {
            is_done: beat & roots_along,
            lengths: Lengths { feret, width, along: length, across },
            edge: best.edge,
        }
    })
}
