mod generate;
mod limits;
mod public;
mod traps;
mod wording;
