//! The two ends of anything that is numbered, such as a way or a request, have numbers of their own.

#[inline]
pub(crate) const fn both(owner: usize) -> [usize; 2] {
    [2 * owner, 2 * owner + 1]
}

#[inline]
pub(crate) const fn owner(end: usize) -> usize {
    end / 2
}

/// 0 or 1.
#[inline]
pub(crate) const fn side(end: usize) -> usize {
    end % 2
}

#[inline]
pub(crate) const fn opposite(end: usize) -> usize {
    end ^ 1
}
