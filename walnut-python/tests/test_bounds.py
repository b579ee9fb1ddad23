import math
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from walnut_prover import WalnutError

POWERS = "?msd_{0} p>0 & Ei At t+p<n => {1}[i+t]={1}[i+t+p]"


def test_a_bound_is_a_float_and_has_its_tuples(session):
    inf, _, limsup, sup = session.bounds("n/p", POWERS.format("fib", "F"))
    assert float(sup) == 3.618033988749895 and sup == limsup and sup.exact == "(5 + sqrt(5))/2"
    assert sup.attained is None and sup.family[0] == {"n": 26, "p": 8}
    assert inf == 0 and inf.attained == {"n": 0, "p": 1}
    assert session.bounds("y/x", "x>0 & y>x").sup == math.inf
    assert session.bounds("n", "n<5").limsup is None
    assert session.density("n%3=1").liminf == Fraction(1, 3)


def test_sympy_gets_the_exact_number(session):
    sympy = pytest.importorskip("sympy")
    golden = session.bounds("n/p", POWERS.format("fib", "F")).sup
    assert sympy.expand(sympy.sympify(golden) - 2 - (1 + sympy.sqrt(5)) / 2) == 0
    cubic = sympy.sympify(session.bounds("n/p", POWERS.format("trib", "TR")).sup)
    x = sympy.Symbol("x")
    assert sympy.minimal_polynomial(cubic, x) == 2 * x**3 - 12 * x**2 + 22 * x - 13
    assert str(cubic.n(20)).startswith("3.1914878839531187")
    assert sympy.sympify(session.bounds("-n").inf) == -sympy.oo


def test_an_enclosure_is_not_passed_off_as_exact(session):
    session.run('count z n "?msd_trib i<n & TR[i]=0";')
    sup = session.bounds("z[n]*root(x^3-x^2-x-1) - n").sup
    low, high = sup.enclosure
    assert sup.exact is None and 0 < high - low < 1e-15 and abs(float(sup) - low) < 1e-15
    with pytest.raises(WalnutError, match="only enclosed"):
        sup._sympy_()
    assert pickle.loads(pickle.dumps(sup)).enclosure == sup.enclosure


def test_bounds_and_plots_pickle_with_their_reports(session):
    bounded, drawn = pickle.loads(pickle.dumps(session.run('bounds "1/(n+1)"; plot T;')))
    assert bounded.bounds == (0, 0, 0, 1) and bounded.bounds.sup.attained == {"n": 0}
    assert drawn.plot == session.plot("T") and drawn.plot._repr_svg_().startswith("<svg")


def test_a_plot_is_well_formed_whatever_its_title(session):
    plot = session.plot("if(n<3 & n>0, n, 7)/(n+1)", points=20)
    title = ElementTree.fromstring(plot).find("{http://www.w3.org/2000/svg}title")
    assert title.text == "if(n<3 & n>0, n, 7)/(n+1)"


def test_what_has_no_bounds_raises(session):
    with pytest.raises(WalnutError, match=r"order log\(N\)"):
        session.bounds("digitsum(n)")
    with pytest.raises(WalnutError, match="no quote"):
        session.bounds('n"; exit; "')
