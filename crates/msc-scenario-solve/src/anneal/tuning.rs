//! The numbers that steer annealing. Times are in typical steps, and worths in typical weights.

/// The temperature at the start and the end of a stage: in time while more scans are the aim, and in radians of turning for
/// makespan and for the energies.
pub(super) const TIME_HEAT: [f64; 2] = [0.4, 0.08];
pub(super) const MAKESPAN_HEAT: [f64; 2] = [0.5, 0.1];
pub(super) const ENERGY_HEAT: [f64; 2] = [0.3, 0.015];
/// Where scans are traded: the temperature in worth, and in time while the worth is the aim.
pub(super) const WORTH_HEAT: [f64; 2] = [0.2, 0.015];
pub(super) const GRADED_HEAT: f64 = 3.0;
/// The temperature in worth where they are not, and where none of the worth may be lost.
pub(super) const EVEN_WORTH_HEAT: f64 = 0.5;
pub(super) const FROZEN: f64 = 1e-9;
/// A plan that must not melt gets this share of the heat.
pub(super) const POLISH: f64 = 0.3;

/// A plan is cut into stretches of about so many requests, or fewer to give each thread one. But a terminal must have
/// about so many scans in each, and each must be so many times as long as the time from which a request can choose.
pub(super) const PIECE_REQUESTS: usize = 2000;
pub(super) const PIECE_SCANS: f64 = 15.0;
pub(super) const PIECE_EXTENTS: f64 = 2.0;
/// The most epochs in a stage. Each lasts at least so many times as long as it takes to begin.
pub(super) const MOST_EPOCHS: f64 = 100.0;
pub(super) const EPOCH_OVERHEADS: f64 = 15.0;
/// The chance that a span without appeal takes part in an epoch, and what its appeal adds to that.
pub(super) const LEAST_APPEAL: f64 = 0.1;
pub(super) const APPEAL_GAIN: f64 = 10.0;

/// The places that a scan is offered in one relocation, the share of relocations that stay nearby, and how near.
pub(super) const OFFERS: usize = 8;
pub(super) const NEARBY_SHARE: f64 = 0.3;
pub(super) const NEARBY: f64 = 1.5;
/// Where scans are traded, this share of the scans that are visited is forced elsewhere and not relocated.
pub(super) const DISPLACE_SHARE: f64 = 0.7;
/// The most scans that one request ejects, and the gaps that each of them is then offered.
pub(super) const MOST_EJECTED: usize = 3;
pub(super) const REFILL_GAPS: usize = 80;
/// Without trades, a second ejection becomes rare when more requests than this are waiting.
pub(super) const FEW_WAITING: f64 = 4.0;
/// A plan is crowded if this share of all requests is waiting besides those.
pub(super) const CROWDED: f64 = 0.02;
/// The most scans in a push. Short ones pay best, but a full terminal's slack can only be gathered along its whole
/// chain.
pub(super) const SHORT_REACH: usize = 10;
pub(super) const LONG_REACH: usize = 200;
pub(super) const LONG_SHARE: f64 = 0.1;
/// A forced scan gets a random share of the length that it may add, drawn from a range that is wider by this at each
/// side. So the least and the greatest length come up often.
pub(super) const EXTREME_LENGTHS: f64 = 0.5;
/// The share of moves whose pushes may shorten other scans.
pub(super) const TRIM_SHARE: f64 = 0.85;
/// What a penalty gains with each try, in units of the heat, and the share that it loses in a sweep over all requests.
pub(super) const PENALTY_GAIN: f64 = 0.01;
pub(super) const PENALTY_LOSS: f64 = 0.005;
/// Less slack than this is not worth a drift.
pub(super) const LEAST_DRIFT: f64 = 0.003;

/// The most by which the cap is below the best makespan, as a share of the time that is squeezed.
pub(super) const MAX_STRIDE: f64 = 0.02;
/// The stride doubles after a success within this many sweeps over the requests, and shrinks after each so many
/// without.
pub(super) const QUICK: u64 = 2;
pub(super) const SLOW: u64 = 8;
/// It halves down to this, and then falls slowly, so that even the smallest gain is tried in the end.
pub(super) const SMALL_STRIDE: f64 = 0.001;
