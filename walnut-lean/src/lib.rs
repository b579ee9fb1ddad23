//! The sources of the Lean library, which `walnut certify --lean` copies into each project. This crate has no stable interface.

macro_rules! with_texts {
    ($($path:literal,)*) => { [$(($path, include_str!(concat!("../", $path))),)*] };
}

/// The path of each file in a project, and its text.
pub const FILES: [(&str, &str); 15] = with_texts![
    "lean-toolchain",
    "Walnut.lean",
    "Walnut/Adder.lean",
    "Walnut/Automaton.lean",
    "Walnut/Bits.lean",
    "Walnut/Logic.lean",
    "Walnut/Morphism.lean",
    "Walnut/Numeral.lean",
    "Walnut/Plane.lean",
    "Walnut/Product.lean",
    "Walnut/Projection.lean",
    "Walnut/Reversal.lean",
    "Walnut/System.lean",
    "Walnut/Table.lean",
    "Walnut/ThueMorse.lean",
];
