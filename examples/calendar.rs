//! The Gregorian calendar, from formulas that the build proves right for every year.
//!
//! Try `cargo run --example calendar -- 2024 2`.

walnut::walnut! {
    /// Weekdays are numbered from Monday, which is 0.
    const FRIDAY: u8 = 4;

    // These three say what the calendar is.
    fn is_leap(year: u32) = "year%4 = 0 & (year%100 != 0 | year%400 = 0)";
    fn days_in_month(year: u32, month: u8) -> Option<u8> = |days|
        "1 <= month & month <= 12 & days = if(month = 2, if($is_leap(year), 29, 28),
            if(month = 4 | month = 6 | month = 9 | month = 11, 30, 31))";
    fn is_date(year: u32, month: u8, day: u8) = "1 <= day & day <= $days_in_month(year, month)";

    // The next two are shortcuts. Each is proved by induction: it starts right, and each step is.
    def days_before(year, month, days) "1 <= month & month <= 13 & days =
        30*(month-1) + (month + month/9)/2 - if(month <= 2, 0, if($is_leap(year), 1, 2))";
    theorem january_is_first = "Ay $days_before(y, 1) = 0";
    theorem months_add_up = "Ay,m (1 <= m & m <= 12) =>
        $days_before(y, m+1) = $days_before(y, m) + $days_in_month(y, m)";

    def new_year(year, weekday)
        "weekday = (5 + year + (year+3)/4 + 6*((year+99)/100) + (year+399)/400) % 7";
    theorem a_known_monday = "$new_year(2024) = 0";
    theorem years_add_up = "Ay $new_year(y+1) = ($new_year(y) + $days_before(y, 13)) % 7";

    /// The day of the year, from 1.
    fn ordinal(year: u32, month: u8, day: u8) -> Option<u16> = |n|
        "$is_date(year, month, day) & n = $days_before(year, month) + day";
    /// The weekday on which a month begins.
    fn first_weekday(year: u32, month: u8) -> Option<u8> = |weekday|
        "month <= 12 & weekday = ($new_year(year) + $days_before(year, month)) % 7";

    theorem repeats_after_400_years = "Ay $new_year(y+400) = $new_year(y)";
    theorem every_year_has_a_friday_13th = "Ay Em ($first_weekday(y, m) + 12) % 7 = FRIDAY";
}

/// `None` if there is no such date.
fn weekday(year: u32, month: u8, day: u8) -> Option<u8> {
    let first = first_weekday(year, month)?;
    is_date(year, month, day).then(|| (first + day - 1) % 7)
}

/// A month as on a wall; `None` if there is no such month.
fn page(year: u32, month: u8) -> Option<String> {
    let mut page = String::from(" Mo Tu We Th Fr Sa Su\n");
    page += &"   ".repeat(first_weekday(year, month)?.into());
    let last = days_in_month(year, month)?;
    for day in 1..=last {
        page += &format!("{day:3}");
        if weekday(year, month, day)? == 6 || day == last {
            page.push('\n');
        }
    }
    let (start, end) = (ordinal(year, month, 1)?, ordinal(year, month, last)?);
    let length = 365 + u16::from(is_leap(year));
    Some(page + &format!(" days {start} to {end} of {length}"))
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let chosen = || match arguments.as_slice() {
        [] => page(2024, 2),
        [year, month] => page(year.parse().ok()?, month.parse().ok()?),
        _ => None,
    };
    match chosen() {
        Some(page) => println!("{page}"),
        None => eprintln!("give a year, and a month from 1 to 12"),
    }
}

#[test]
fn it_agrees_with_counting_the_days() {
    // The first of January 1900 was a Monday.
    let mut expected_weekday = 0;
    for year in 1900..2400 {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let february = 28 + u8::from(is_leap);
        let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        let mut days_so_far = 0;
        for (month, length) in (1..).zip(lengths) {
            for day in 1..=length {
                days_so_far += 1;
                assert_eq!(ordinal(year, month, day), Some(days_so_far));
                assert_eq!(weekday(year, month, day), Some(expected_weekday));
                expected_weekday = (expected_weekday + 1) % 7;
            }
            assert_eq!(weekday(year, month, length + 1), None);
        }
    }
    assert_eq!(weekday(2024, 9, 13), Some(FRIDAY));
    assert_eq!((page(2024, 0), page(2024, 13)), (None, None));
}
