//! The software model of the queue and its lane counter.

use super::Lanes;
use crate::engines::model::{Model, Queue, Sink};
use crate::protocols::Beat;

pub(super) fn unpacked<'a>(stage: Lanes, mut core: Box<dyn Model + 'a>) -> Box<dyn Model + 'a> {
    let mut queue = Queue::new(stage.depth());
    Box::new(move |beat: &Beat, offered: u64, sink: &mut dyn Sink| {
        let slots = Vec::from_iter(stage.0.slots(beat));
        let last_point = slots.iter().rposition(Option::is_some).unwrap_or(0);
        let last_lane = if beat.last { last_point } else { slots.len() - 1 };
        // An absent lane waits for the core as a point does, so the core's model is shown it too.
        let lanes = (0..=last_lane).map(|lane| Beat {
            side: beat.side.slice(4 * lane, 4),
            ..Beat::new(beat.data.slice(32 * lane, 32), beat.last && lane == last_lane, 0)
        });
        let put = queue.room(offered);
        queue.pass(put, |first| {
            lanes.fold(first, |cycle, own| core.take(&own, cycle, sink) + 1) - 1
        });
        put
    })
}
