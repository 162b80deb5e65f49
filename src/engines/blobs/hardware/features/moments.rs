//! The sums of `x * x`, `x * y` and `y * y`.

use super::{STAGES, later};
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Module, Record, Signal, record};

/// The bits of a factor that any supported DSP block takes.
const FACTOR_BITS: usize = 16;

record! {
    #[derive(Copy)]
    pub struct Moments<'m>(shape: Shape) {
        /// three times the sum of x * x, which spares each run a division
        thrice_xx = bits_for(3 * shape.power_sum(2, 0)),
        xy = bits_for(shape.power_sum(1, 1)),
        yy = bits_for(shape.power_sum(0, 2)),
    }
}

record! {
    /// On a belt's slice's last line, what its moments lose for each line that a blob moves up.
    #[derive(Copy)]
    pub struct Lowering<'m> {
        /// its sum of x; 0 on other lines
        xy,
        /// its sums of y before and after, together; 0 on other lines
        yy,
    }
}

impl<'m> Moments<'m> {
    pub fn fields(self) -> [(&'static str, Signal<'m>); 3] {
        [("sum_xx", third(self.thrice_xx)), ("sum_xy", self.xy), ("sum_yy", self.yy)]
    }

    /// These moments a slice further up, if the step that is now added asked for that.
    pub fn lowered(self, shape: Shape, by: Lowering<'m>) -> Self {
        let by = later("lowering", by, STAGES);
        let less = |sum: Signal<'m>, each: Signal<'m>| {
            sum - each.scaled(shape.grid.y_bits()).resize(sum.width())
        };
        Self { xy: less(self.xy, by.xy), yy: less(self.yy, by.yy), ..self }
    }
}

/// Those of the run, five cycles later, and as wide as `like`. `length` is already a cycle late.
pub fn of_run<'m>(
    m: &'m Module,
    y: Signal<'m>,
    twice_middle: Signal<'m>,
    length: Signal<'m>,
    like: Moments<'m>,
) -> Moments<'m> {
    m.section(
        "A run of n pixels has 12 * sum(x * x) = n * (3 * e * e + n * n - 1), where e is its first x \
         plus its last. Its sum of x * y is n * y * e / 2.",
    );
    let wide = twice_middle.width();
    let ends = twice_middle.delayed("ends");
    let y = y.delayed("line");
    let (ends_squared, length_squared) =
        ((ends * ends).delayed("ends_squared"), (length * length).delayed("length_squared"));
    let [ends_squared, length_squared] =
        [ends_squared, length_squared].map(|own| own.zext(2 * wide + 2));
    let twice = ends_squared.scaled(1).low(ends_squared.width());
    let spread = (twice + ends_squared + length_squared - 1).delayed("spread");
    let sum_y = later("sum_y", length * y, 2);
    let twelve_xx = product("twelve_xx", spread, later("run_length", length, 2));
    let twice_xy = product("twice_xy", sum_y, later("run_ends", ends, 2));
    let run = Moments {
        thrice_xx: twelve_xx.slice(2..twelve_xx.width()),
        xy: twice_xy.slice(1..twice_xy.width()),
        yy: product("yy", sum_y, later("run_line", y, 2)),
    };
    run.zip_signals(like, |own, like| own.resize(like.width()))
}

/// Two cycles later: one for a DSP block to multiply each piece of `wide`, and one to add those.
fn product<'m>(name: &str, wide: Signal<'m>, narrow: Signal<'m>) -> Signal<'m> {
    let piece = |(index, low): (usize, usize)| {
        let factor = wide.slice(low..wide.width().min(low + FACTOR_BITS));
        (factor * narrow)
            .delayed(&format!("{name}_piece_{index}"))
            .scaled(low)
            .zext(wide.width() + narrow.width())
    };
    let pieces = (0..wide.width()).step_by(FACTOR_BITS).enumerate().map(piece);
    pieces.reduce(|a, b| a + b).expect("a factor has bits").delayed(name)
}

/// A third of a multiple of 3, at most six cycles later. Modulo a power of two,
/// 1 / 3 = -(1 + 2^2) (1 + 2^4) (1 + 2^8) ...
fn third(multiple: Signal<'_>) -> Signal<'_> {
    let bits = multiple.width();
    let shifts = (1..).map(|power| 1 << power).take_while(|&shift| shift < bits);
    shifts.fold((!multiple + 1).delayed("third_of_xx_0"), |value, shift| {
        (value + value.low(bits - shift).scaled(shift)).delayed(&format!("third_of_xx_{shift}"))
    })
}
