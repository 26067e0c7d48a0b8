//! A scenario's schedule.

use msc_model::{EdgeId, VertexId};

use crate::{Request, Seconds};

/// The scans that are planned, earliest first. Nothing is checked until it is [verified](Self::verify).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan(Vec<Booking>);

/// One scan: which request it serves, on which terminals, and when.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Booking {
    /// The link.
    pub link: EdgeId,
    /// Which of its repeats.
    pub repeat: usize,
    /// Which of its options.
    pub option: usize,
    /// The nodes, in the order of the option's ends.
    pub ends: [VertexId; 2],
    /// Which terminal of each.
    pub terminals: [usize; 2],
    /// When the scan starts.
    pub start: Seconds,
    /// When it ends.
    pub end: Seconds,
}

impl Plan {
    /// The plan of these scans, in any order.
    pub fn new(bookings: impl IntoIterator<Item = Booking>) -> Self {
        let mut bookings: Vec<_> = bookings.into_iter().collect();
        // Adding zero turns -0.0 into 0.0.
        let time = |time: Seconds| time.get() + 0.0;
        bookings.sort_by(|a, b| time(a.start).total_cmp(&time(b.start)).then(time(a.end).total_cmp(&time(b.end))));
        Self(bookings)
    }

    /// The scans by their starts, and then by their ends.
    pub fn bookings(&self) -> &[Booking] {
        &self.0
    }
}

impl Booking {
    /// A scan on the link's first option and each node's first terminal.
    pub const fn new(request: Request, ends: [VertexId; 2], start: Seconds, end: Seconds) -> Self {
        Self { link: request.link, repeat: request.repeat, option: 0, ends, terminals: [0; 2], start, end }
    }

    /// The request that it serves.
    pub const fn request(&self) -> Request {
        Request::new(self.link, self.repeat)
    }

    /// How long it is.
    pub fn length(&self) -> Seconds {
        self.end - self.start
    }
}
