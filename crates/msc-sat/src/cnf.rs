//! Clauses on their way to varisat or to a file.
//!
//! Variable `i` is true if pair `i` of the network is scanned against its present order. varisat tries false first, so
//! every variable is signed to be false in the present order, and the search begins there.

use varisat::{CnfFormula, ExtendFormula, Lit, Var};

pub(crate) struct Cnf {
    variables: usize,
    pending: CnfFormula,
    clause: Vec<Lit>,
}

/// The literal that says that pair `index` is scanned in its present order.
pub(crate) fn kept(index: usize) -> Lit {
    Lit::from_index(index, false)
}

/// A literal that always holds. It never reaches a clause.
pub(crate) fn always() -> Lit {
    Var::max_var().positive()
}

impl Cnf {
    /// No clauses yet, and a variable for each of so many pairs.
    pub(crate) fn new(pairs: usize) -> Self {
        Self { variables: pairs, pending: CnfFormula::new(), clause: Vec::new() }
    }

    /// A new literal, which varisat first tries with this value.
    pub(crate) fn literal(&mut self, preferred: bool) -> Lit {
        self.variables += 1;
        Lit::from_index(self.variables - 1, !preferred)
    }

    /// Adds that these do not all hold.
    pub(crate) fn forbid(&mut self, together: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(together.into_iter().filter(|&lit| lit != always()).map(|lit| !lit));
        if !self.clause.contains(&always()) {
            self.pending.add_clause(&self.clause);
        }
    }

    /// The clauses added since the last call.
    pub(crate) fn take(&mut self) -> CnfFormula {
        self.pending.set_var_count(self.variables);
        std::mem::take(&mut self.pending)
    }
}
