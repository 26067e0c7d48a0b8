//! Reading the values of [`Solver::set`](msc_model::Solver::set).

use msc_model::SettingError;

/// A whole number from `least` to `most`.
pub(crate) fn count<T: TryFrom<u64>>(name: &str, value: &str, least: u64, most: u64) -> Result<T, SettingError> {
    let number = value.trim().parse().ok().filter(|number| (least..=most).contains(number));
    let invalid = || SettingError::invalid(name, value, &format!("a whole number from {least} to {most}"));
    number.and_then(|number| T::try_from(number).ok()).ok_or_else(invalid)
}

/// A number from 0 to 1.
pub(crate) fn share(name: &str, value: &str) -> Result<f64, SettingError> {
    let number = value.trim().parse().ok().filter(|number| (0.0..=1.0).contains(number));
    number.ok_or_else(|| SettingError::invalid(name, value, "a number from 0 to 1"))
}

/// A finite number that is not negative.
pub(crate) fn amount(name: &str, value: &str) -> Result<f64, SettingError> {
    let number = value.trim().parse().ok().filter(|number| (0.0..f64::INFINITY).contains(number));
    number.ok_or_else(|| SettingError::invalid(name, value, "a number of at least 0"))
}

/// The nearest number from 0 to 1, for builders, which cannot fail. NaN counts as 0.
pub(crate) fn clamp_share(share: f64) -> f64 {
    if share > 0.0 { share.min(1.0) } else { 0.0 }
}
