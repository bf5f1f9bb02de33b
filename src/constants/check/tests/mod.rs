mod fields;
mod gaps;
mod regions;
mod shapes;
