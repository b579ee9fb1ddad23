import nbclient
import nbformat


def outputs_of(*cells):
    """Runs the cells in a real kernel, and returns what each has shown."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    nbclient.NotebookClient(notebook, allow_errors=True, timeout=300).execute()
    return [cell.outputs for cell in notebook.cells]


def printed(outputs, stream="stdout"):
    return "".join(output.text for output in outputs if output.get("name") == stream)


def test_the_magic_shares_the_session_and_draws():
    _, defined, drawn, failed, after = outputs_of(
        "import walnut_prover\nown = walnut_prover.Session()\nown.run('def odd \"n%2=1\";');",
        '%%walnut\ndef evil_odd "$odd(n) & T[n]=0";\neval "Ex,y $evil_odd(y)";',
        'own.automaton("$evil_odd")',
        '%%walnut own\neval "1=1";\neval "T[n=";\ndef odd "1=2";',
        "print(own.automaton('$odd').first(2))",
    )
    assert "3, 5, 9, 15" in printed(defined) and "TRUE" in printed(defined)
    assert "warning: `x` is quantified but never used" in printed(defined, "stderr")
    assert sum("image/svg+xml" in output.get("data", {}) for output in defined) == 1
    assert drawn[0].data["image/svg+xml"].startswith("<svg")
    assert printed(failed) == "TRUE\n"
    assert failed[-1].traceback[0].startswith("error: ")
    assert '3 | eval "T[n=";' in failed[-1].traceback
    assert printed(after) == "[1, 3]\n"


def test_a_plot_is_drawn():
    _, magic, method = outputs_of("import walnut_prover", "%%walnut\nplot T;", 'session.plot("F")')
    assert magic[-1].data["image/svg+xml"].startswith("<svg")
    assert method[0].data["image/svg+xml"].startswith("<svg")


def test_the_magic_makes_a_session_and_refuses_what_is_none():
    _, _, made, _, refused = outputs_of(
        "%load_ext walnut_prover",
        '%%walnut\ndef seven "n=7";',
        'print(list(session.automaton("$seven")))',
        "session = 5",
        '%%walnut\neval "1=1";',
    )
    assert printed(made) == "[7]\n"
    assert "`session` is no walnut_prover.Session" in refused[0].evalue


def test_an_interrupt_during_a_picture_still_prints_the_commands_that_have_run():
    slow_picture = """
import time, walnut_prover
def interrupted(self):
    time.sleep(2)
    raise KeyboardInterrupt
walnut_prover.Automaton._repr_svg_ = interrupted
"""
    _, stopped = outputs_of(slow_picture, '%%walnut\ndef first "n=1";\ndef second "n=2";')
    assert "first(n)" in printed(stopped) and "second(n)" in printed(stopped)
    assert stopped[-1].ename == "KeyboardInterrupt"
