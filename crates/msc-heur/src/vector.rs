//! Loops that the compiler vectorises for the processor at hand.

/// Compiles the call of an `#[inline(always)]` function once for each instruction set, and picks one at run time.
macro_rules! vectorised {
    ($call:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), _simd => $call)
    };
}

pub(crate) use vectorised;
