//! Properties of the contractors and of the whole search, on seeded random cases.

mod contractors;
mod formulas;
