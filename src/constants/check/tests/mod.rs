mod fields;
mod shapes;
