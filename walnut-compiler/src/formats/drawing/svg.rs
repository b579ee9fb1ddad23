pub(crate) fn svg(_: &crate::numeration::Automaton) -> String {
    String::new()
}
