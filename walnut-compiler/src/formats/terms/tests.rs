use super::*;

fn parse(text: &str) -> Result<Terms> {
    Terms::parse(text, None, &Meter::default())
}

#[test]
fn a_list_may_be_written_in_many_ways() {
    for text in [
        "5, -1, 0, 7",
        "[5, −1,\r\n 0, 7, ...]\r\n",
        "My sequence\n\n5\n-1\n0\n7.0\n",
        "terms := {5; -1; 0; 7};",
        "a = [5,\n -1,\n 0,\n 7]",
        "x = np.array([5, -1,\n0, 7])",
        "First 4 terms from 0 in base 2\nOffset: 0\n5.000e+00\n-1.000e+00\n0\n7",
        "[1] 5 -1 0\n[4] 7",
        "A000001 ,5,-1,0,7,",
        "%S A000001 5,-1,0,\n%T A000001 7",
        "Thue-Morse, A010060\n5, -1\n0, 7",
        "# four terms\n5\t-1 0 7.",
    ] {
        let values = Values::Short(vec![5, -1, 0, 7]);
        assert_eq!(parse(text), Ok(Terms { first: 0, values }), "{text}");
    }
    assert_eq!(
        parse("01101001100101101001\n0110").unwrap().values.len(),
        24
    );
}

#[test]
fn a_table_has_its_own_first_index() {
    for text in [
        "# b-file\n2 5\n3 -1\n4 0\n\n",
        "a(2) = 5\na(3) = -1\na(4) = 0",
        "[(2, 5), (3, -1), (4, 0)]",
        "[2 5; 3 -1; 4 0]",
        "2 5, 3 -1, 4 0",
        "Offset: 2\n5, -1, 0",
        "4 0\n3 -1\n2 5",
        "{2: 5, 3: -1, 4: 0}",
        "{{4, 0}, {3, -1},\n {2, 5}}",
        "%I A000001 M1 #7\n%S A000001 5,-1,\n%T A000001 0\n%N A000001 3 terms.\n%O A000001 2,1",
        "Search: 1\n%S A000001 5,1,0\n%V A000001 5,-1,0\n%O A000001 2,1",
        "2: 5\n3: -1\n4: 0",
        "n,a(n)\n2,5\n3,-1\n4,0\n,\n",
        "\"n\";\"a\"\n\"2\";\"5\"\n\"3\";\"-1\"\n\"4\";\"0\"",
    ] {
        let values = Values::Short(vec![5, -1, 0]);
        assert_eq!(parse(text), Ok(Terms { first: 2, values }), "{text}");
    }
    assert_eq!(
        parse("-1 9\n0 5\n1 6"),
        Ok(Terms {
            first: 0,
            values: Values::Short(vec![5, 6])
        })
    );
}

#[test]
fn a_table_of_another_shape_is_refused() {
    for text in [
        "a,n\n1,1\n1,2\n2,3",
        ",n,a\n0,1,5\n1,2,7\n2,3,7",
        "0 5 1\n1 7 1\n2 7\n3 0 0",
        "3 5 1\n2 7 1\n1 7 0\n0 0 0",
        &(0..20)
            .map(|n| format!("{n} 5 1 1 0 1\n"))
            .collect::<String>(),
        &(0..20)
            .map(|n| format!("{n},{},5,1,0\n", n + 1))
            .collect::<String>(),
        &(0..20)
            .map(|n| format!("{} 5 {}\n", 2 * n, n % 2))
            .collect::<String>(),
        "x,y,z\n5,5,1\n0,7,1\n9,7,0",
        "[(0, 5, 1), (1, 7, 1), (2, 7, 0)]",
    ] {
        assert!(
            parse(text)
                .unwrap_err()
                .message()
                .starts_with("this seems to be a table")
        );
    }
}

#[test]
fn a_fault_is_shown_where_it_stands() {
    for (text, culprit) in [
        ("0 1\n1 1\n2 0\n4 1", "4"),
        ("0 1\n1 1\n2 0\n3", "3"),
        ("1, 2, 3, x4", "x4"),
        ("1, 2.5, 3", "2.5"),
        ("NA\n1\n0", "NA"),
        ("[(0, 0), (1, 1), (3, 0)]", "3"),
        ("1, 1_000", "1_000"),
        ("n,a\n0,3\n1,\n2,17\n3,24", "1,"),
        ("n,a\n0,\n1,\n2,", "0,"),
        ("0,\n1,10\n2,17\n3,24", "0,"),
        ("0,3\n,10\n2,17\n3,24\n4,1\n5,1\n6,1\n7,1\n8,1", ",10"),
        ("0,3\n1,NA\n2,17\n3,24", "NA"),
        ("0 3\n1 10 x\n2 17\n3 24", "1 10 x"),
        ("9 3\n8 10\n7 17\n6 1\n5 1\n3 1", "3"),
        ("n;a\n0;3\n0;3\n7;1", "0"),
        ("{0: 5, 1: 7, 2: 0, 4: 1}", "4"),
    ] {
        let span = parse(text).unwrap_err().span().unwrap();
        assert_eq!(&text[span.range()], culprit);
    }
}

#[test]
fn a_wrapped_list_is_no_table() {
    let digit_sum = |n: i64| n % 10 + n / 10 % 10 + n / 100;
    let sequences: [&dyn Fn(i64) -> i64; 3] =
        [&digit_sum, &|n| (n.count_ones() % 2).into(), &|n| n % 3];
    for sequence in sequences {
        let values: Vec<i64> = (0..300).map(sequence).collect();
        for width in [3, 4, 5, 10, 20] {
            let line = |chunk: &[i64]| format!("{chunk:?}").replace(['[', ']'], "") + "\n";
            let text: String = values.chunks(width).map(line).collect();
            assert_eq!(parse(&text).unwrap().values, Values::Short(values.clone()));
        }
    }
}

#[test]
fn a_term_may_have_more_than_64_bits() {
    let long = num_bigint::BigInt::from(-10).pow(31);
    let values = Values::Long(vec![1.into(), long.clone(), 2.into()]);
    let terms = parse(&format!("0 1\n1 {long}\n2 2"));
    assert_eq!(terms, Ok(Terms { first: 0, values }));
}

#[test]
fn long_terms_are_no_runs_of_letters() {
    let start = num_bigint::BigInt::from(10).pow(21);
    for term in [|n: u32| n % 3, |n| n << 26] {
        let values: Vec<_> = (0..30).map(|n| &start + term(n)).collect();
        let text: String = values.iter().map(|value| format!("{value}\n")).collect();
        assert_eq!(parse(&text).unwrap().values, Values::Long(values));
    }
}
