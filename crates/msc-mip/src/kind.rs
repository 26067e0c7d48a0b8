//! Which of the paper's three programs is meant.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Mip1,
    Mip2,
    Mip3,
}

impl Kind {
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Mip1 => "mip1",
            Self::Mip2 => "mip2",
            Self::Mip3 => "mip3",
        }
    }
}
