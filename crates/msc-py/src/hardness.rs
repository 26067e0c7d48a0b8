//! The instances of the proof of NP-hardness.

use msc_io::Problem as Kind;
use msc_model::generate::{Formula, Hardness};
use pyo3::prelude::*;

use crate::arguments::{Keywords, whole};
use crate::errors::input;
use crate::job;
use crate::problem::Problem;

/// The clauses, and the true variables.
#[pyfunction]
pub(crate) fn planted(keywords: Keywords<'_>) -> PyResult<(Vec<[usize; 3]>, Vec<usize>)> {
    let count = |name| keywords.whole(name)?.ok_or_else(|| keywords.out_of_range(name, "a whole number"));
    let planted = Formula::planted(count("variables")?, count("clauses")?, keywords.whole("seed")?.unwrap_or(0));
    planted.map(|(formula, trues)| (formula.clauses().to_vec(), trues)).map_err(input)
}

/// `suffix` ends the instance's name.
#[pyfunction]
pub(crate) fn hardness(py: Python<'_>, formula: Vec<Vec<Bound<'_, PyAny>>>, suffix: String) -> PyResult<Problem> {
    let formula = read(&formula)?;
    job::run(py, move |_| {
        let instance = Hardness::new(&formula).map_err(input)?.into_instance();
        let name = instance.name().to_owned() + &suffix;
        Ok(Problem::new(Kind::Instance(instance.with_name(name))))
    })
}

#[pyfunction]
pub(crate) fn hardness_cover(
    py: Python<'_>,
    formula: Vec<Vec<Bound<'_, PyAny>>>,
    trues: Vec<Bound<'_, PyAny>>,
) -> PyResult<Vec<f64>> {
    let (formula, trues) = (read(&formula)?, variables("true", &trues)?);
    job::run(py, move |_| {
        let cover = Hardness::new(&formula).and_then(|hardness| hardness.cover(&trues)).map_err(input)?;
        Ok(cover.times().iter().map(|time| time.get()).collect())
    })
}

fn read(formula: &[Vec<Bound<'_, PyAny>>]) -> PyResult<Formula> {
    let clauses = formula.iter().zip(1..).map(|(clause, number)| variables(&format!("clause {number}"), clause));
    Formula::new(clauses.collect::<PyResult<Vec<_>>>()?).map_err(input)
}

fn variables(place: &str, listed: &[Bound<'_, PyAny>]) -> PyResult<Vec<usize>> {
    listed.iter().map(|variable| whole(format_args!("a variable of {place}"), variable)).collect()
}
