//! How much of a file is read.

/// The largest file that is read, in bytes. A later release may raise it.
pub const MAX_FILE_SIZE: usize = 1 << 30;

/// How many lines may stand above the data.
pub const MAX_PREAMBLE: usize = 1000;

/// How deeply JSON values and XML elements may be nested.
pub(crate) const MAX_NESTING: usize = 128;
