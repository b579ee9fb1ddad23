//! The exact text of the macro's errors. After changing one, run this with `TRYBUILD=overwrite`.

#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
