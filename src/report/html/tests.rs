//! The page's content. How it looks is for a browser to show.

use itertools::Itertools;
use regex::Regex;

use super::listing::annotate;
use super::plot;
use crate::report::samples::{gallery, hostile, neg_neg, render};
use crate::report::{Format, Record};
use crate::verdict::{Shown, Step};

fn captures(pattern: &str, text: &str) -> Vec<String> {
    Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()).collect()
}

/// Each line of `function` that gets values from `steps`, with those values.
fn annotated(function: &str, steps: &[(&str, &str)]) -> Vec<String> {
    let steps = steps.iter().map(|&(instruction, value)| Step {
        instruction: instruction.to_owned(),
        result: Some(Shown { value: value.to_owned(), ..Shown::default() }),
    });
    let steps = steps.collect_vec();
    let lines =
        annotate(function, &steps).into_iter().enumerate().filter(|(_, line)| !line.results.is_empty());
    lines
        .map(|(at, line)| format!("{at}: {}", line.results.iter().map(|shown| &shown.value).join(" ")))
        .collect()
}

#[test]
fn values_stand_on_their_lines() {
    let page = render(Format::Html, &[neg_neg()]);
    assert!(page.contains("<span>  %a = fsub float -0.000000e+00, %x</span><samp>+0.0 (0x00000000)</samp>"));
}

#[test]
fn without_a_listing_the_steps_are_shown() {
    let page = render(Format::Html, &[Record { listing: None, ..neg_neg() }]);
    assert!(page.contains("<span>%a = fsub float -0.0, %x</span><samp>+0.0 (0x00000000)</samp>"));
}

#[test]
fn a_line_in_a_loop_gets_each_of_its_values() {
    let steps = [("%i = add i8 %j, 1", "1"), ("%i = add i8 %j, 1", "2")];
    assert_eq!(annotated("loop:\n  %i = add i8 %j, 1, !dbg !7 ; %note", &steps), ["1: 1 2"]);
}

#[test]
fn a_callees_value_does_not_land_on_a_namesake() {
    let steps = [("%r = fneg float %y", "-1.0"), ("%r = call float @g(float %x)", "2.0")];
    assert_eq!(annotated("  %r = call float @g(float %x) #0", &steps), ["0: 2.0", "1: -1.0"]);
}

#[test]
fn findings_come_first_and_each_group_has_a_filter() {
    let page = render(Format::Html, &gallery());
    let rows = captures("<details class=\"(\\w+)\"", &page);
    assert_eq!(rows[..4], ["incorrect", "error", "correct", "incorrect"]);
    for group in rows {
        assert!(page.contains(&format!("id=\"show-{group}\"")));
        assert!(page.contains(&format!("#show-{group}:not(:checked) ~ main > .{group}")));
    }
}

#[test]
fn users_text_adds_no_element_and_the_page_loads_nothing() {
    let elements = |page| captures("<(\\w+)", page).into_iter().sorted().dedup().collect_vec();
    let (friendly, page) = (render(Format::Html, &gallery()), render(Format::Html, &[hostile()]));
    assert!(elements(&page).iter().all(|element| elements(&friendly).contains(element)));
    assert_eq!(page.matches("<pre>").count(), page.matches("</pre>").count());
    assert!(!page.contains(|c: char| c.is_control() && c != '\n'));
    assert!(["src=", "href=", "url(", "<script"].iter().all(|load| !friendly.contains(load)));
}

#[test]
fn any_error_stays_inside_the_plot() {
    let mut accuracy = gallery().into_iter().find_map(|record| record.outcome.accuracy).unwrap();
    accuracy.source.quantiles = vec![0.0, 1e-300, 1.0, f64::MAX, f64::INFINITY, f64::NAN];
    accuracy.target.quantiles.clear();
    let heights = captures(r"\d,([^ \x22]+)", &plot::figure(&accuracy));
    assert_eq!(heights, ["182.0", "182.0", "174.0", "30.0", "30.0", "30.0"]);
}
