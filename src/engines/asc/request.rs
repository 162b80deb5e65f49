//! The request that is being served, decoded as it enters.

use crate::circuits::{Pair, Requests, Transfer};
use crate::geometry::{Point, Resolution};
use crate::hdl::{Layout, Record, Signal};
use crate::protocols::Status;
use crate::protocols::operations::Operation;

pub struct Request<'m> {
    pub point: Pair<'m>,
    pub insert: Signal<'m>,
    pub delete: Signal<'m>,
    pub query: Signal<'m>,
    pub report: Signal<'m>,
    pub clear: Signal<'m>,
    /// An insert, delete or query of a point on the board.
    pub needs_cells: Signal<'m>,
    /// The answer to a request that is neither that nor a report.
    pub verdict: Signal<'m>,
}

impl<'m> Request<'m> {
    /// Takes the beat on offer while `requests` is ready.
    pub fn new(requests: &Requests<'m>, board: Resolution) -> Self {
        let (Transfer { data, user, .. }, ready) = (requests.payload.clone(), requests.ready);
        let m = ready.module();
        let any = Point::default();
        let flags = [
            ("insert", Operation::Insert(any)),
            ("delete", Operation::Delete(any)),
            ("query", Operation::Query(any)),
            ("report", Operation::Report),
            ("clear", Operation::Clear),
        ]
        .map(|(name, operation)| {
            let label = format!("OP_{}", name.to_uppercase());
            let code = m.parameter(&label, user.width(), operation.code().into());
            (m.reg(&format!("is_{name}"), 1), code)
        });
        let point = Pair::reg(m, "request", board.widths());
        let off_board = m.reg("off_board", 1);
        m.when(ready, || {
            flags.iter().for_each(|&(flag, code)| flag.set(user.eq(code)));
            point.set(Pair::from_word(data, board));
            off_board.set(Pair::is_off_board(data, board));
        });

        let [insert, delete, query, report, clear] = flags.map(|(flag, _)| flag);
        let has_point = (insert | delete | query).named("has_point");
        let needs_cells = (has_point & !off_board).named("needs_cells");
        let cases = [(clear, Status::Ok), (has_point, Status::OutOfRange)];
        let verdict = first_status(cases, Status::Malformed)
            .named("verdict")
            .note("when the cells need not be asked");
        Self { point, insert, delete, query, report, clear, needs_cells, verdict }
    }
}

/// The status of the first case that holds, or else `default`.
pub fn first_status<const N: usize>(
    cases: [(Signal<'_>, Status); N],
    default: Status,
) -> Signal<'_> {
    let m = cases[0].0.module();
    m.first_of(cases.map(|(holds, status)| (holds, status.signal(m))), default.signal(m))
}
