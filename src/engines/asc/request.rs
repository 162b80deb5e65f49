//! The request that is being served, decoded as it enters.

use crate::circuits::{Pair, Transfer};
use crate::geometry::{Point, Resolution};
use crate::hdl::{Layout, Record, Signal};
use crate::protocols::Status;
use crate::protocols::operations::Operation;

/// The beat on the input wires, whether or not it moves.
pub struct Arrival<'m> {
    pub point: Pair<'m>,
    /// An insert, delete or query.
    pub has_point: Signal<'m>,
    pub delete: Signal<'m>,
    /// A query of a point on the grid, which needs nothing of the program.
    pub flows_through: Signal<'m>,
}

/// The beat that entered last.
pub struct Request<'m> {
    pub point: Pair<'m>,
    pub insert: Signal<'m>,
    pub delete: Signal<'m>,
    pub report: Signal<'m>,
    pub clear: Signal<'m>,
    /// An insert or delete of a point on the grid.
    pub needs_cells: Signal<'m>,
    /// The answer to a request that is neither that nor a report.
    pub verdict: Signal<'m>,
}

/// Decodes `beat`, and keeps the one that was on offer when the program was last `idle`.
pub fn decode<'m>(
    Transfer { data, user, .. }: Transfer<'m>,
    idle: Signal<'m>,
    grid: Resolution,
) -> (Arrival<'m>, Request<'m>) {
    let m = idle.module();
    let any = Point::default();
    let offers = |name: &str, operation: Operation| {
        let label = format!("OP_{}", name.to_uppercase());
        user.eq(m.parameter(&label, user.width(), operation.code().into()))
            .named(&format!("offers_{name}"))
    };
    let insert = offers("insert", Operation::Insert(any));
    let delete = offers("delete", Operation::Delete(any));
    let query = offers("query", Operation::Query(any));
    let report = offers("report", Operation::Report);
    let clear = offers("clear", Operation::Clear);
    let off_grid = Pair::is_off_grid(data, grid).named("offers_off_grid");
    let arrival = Arrival {
        point: Pair::from_word(data, grid),
        has_point: (insert | delete | query).named("offers_point"),
        delete,
        flows_through: (query & !off_grid).named("flows_through"),
    };

    let flags = [
        ("is_insert", insert),
        ("is_delete", delete),
        ("is_report", report),
        ("is_clear", clear),
        ("has_point", arrival.has_point),
        ("off_grid", off_grid),
    ]
    .map(|(name, offered)| (m.reg(name, 1), offered));
    let point = Pair::reg(m, "request", grid.widths());
    m.when(idle, || {
        flags.iter().for_each(|&(flag, offered)| flag.set(offered));
        point.set(arrival.point);
    });

    let [insert, delete, report, clear, has_point, off_grid] = flags.map(|(flag, _)| flag);
    let needs_cells = (has_point & !off_grid).named("needs_cells");
    let cases = [(clear, Status::Ok), (has_point, Status::OutOfRange)];
    let verdict = first_status(cases, Status::Malformed)
        .named("verdict")
        .note("when the cells need not be asked");
    (arrival, Request { point, insert, delete, report, clear, needs_cells, verdict })
}

/// The status of the first case that holds, or else `default`.
pub fn first_status<const N: usize>(
    cases: [(Signal<'_>, Status); N],
    default: Status,
) -> Signal<'_> {
    let m = cases[0].0.module();
    m.first_of(cases.map(|(holds, status)| (holds, status.signal(m))), default.signal(m))
}
