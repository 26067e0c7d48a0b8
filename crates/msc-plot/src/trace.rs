//! The course of a search: its value and its bound over time.

use crate::markup::{put, text};
use crate::palette::{FONT, INK, MUTED, PLAIN_EDGE, RULE, SITE};
use crate::ticks::ticks;

const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 400.0;
/// The left and right, and the bottom and top, of the area with the curves.
const ACROSS: [f64; 2] = [84.0, 692.0];
const UP: [f64; 2] = [346.0, 84.0];
/// The time axis is logarithmic. It spans at least one power of ten, and at most this many.
const DECADES: f64 = 5.0;

/// An SVG of how a value and its bound moved. Each step is its seconds, value and bound, and the steps are in order.
///
/// A number that is not finite is left out, such as the value before there is a schedule. `quantity` names the value.
pub fn trace_svg(title: &str, quantity: &str, steps: &[[f64; 3]]) -> String {
    let column = |index: usize| steps.iter().map(move |step| step[index]).filter(|number| number.is_finite());
    let last = column(0).fold(1e-6, f64::max);
    let first = column(0).fold(last / 10.0, f64::min).max(last / 10_f64.powf(DECADES));
    let (low, high) = column(1).chain(column(2)).fold((f64::MAX, f64::MIN), |(a, b), c| (a.min(c), b.max(c)));
    let (low, high) = if low <= high { (low, high) } else { (0.0, 0.0) };
    let margin = (0.05 * (high - low)).max(1e-4 * high.abs()).max(1e-3);
    let range = [low - margin, high + margin];
    let x = |seconds: f64| between(ACROSS, (seconds.max(first) / first).ln() / (last / first).ln());
    let y = |value: f64| between(UP, (value - range[0]) / (range[1] - range[0]));
    let ([left, right], [bottom, top]) = (ACROSS, UP);

    let out = &mut String::new();
    put!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" "#);
    put!(out, r#"viewBox="0 0 {WIDTH} {HEIGHT}" font-family="{FONT}" font-size="12" fill="{MUTED}" role="img">"#);
    put!(out, "\n<title>{}</title>\n", text(title, 200));
    put!(out, r##"<rect width="{WIDTH}" height="{HEIGHT}" rx="12" fill="#fff"/>"##);
    put!(out, r#"<text x="28" y="42" font-size="21" font-weight="600" fill="{INK}">{}</text>"#, text(title, 52));
    for (value, label) in ticks(range, None, "", f64::INFINITY) {
        put!(out, r#"<path d="M{left} {:.1}H{right}" stroke="{RULE}"/>"#, y(value));
        put!(out, r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#, left - 8.0, y(value) + 4.0);
    }
    for power in first.log10().ceil() as i32..=last.log10().floor() as i32 {
        let (seconds, digits) = (10_f64.powi(power), (-power).max(0) as usize);
        put!(out, r#"<path d="M{:.1} {top}V{bottom}" stroke="{RULE}"/>"#, x(seconds));
        put!(
            out,
            r#"<text x="{:.1}" y="{}" text-anchor="middle">{seconds:.digits$}</text>"#,
            x(seconds),
            bottom + 18.0
        );
    }
    put!(out, r#"<text x="{right}" y="{}" text-anchor="end">seconds, until {last:.3}</text>"#, bottom + 38.0);
    for (index, name, colour, at) in [(2, "bound", SITE, 320.0), (1, quantity, PLAIN_EDGE, 28.0)] {
        let mut points = steps.iter().filter(|step| step[0].is_finite() && step[index].is_finite());
        let Some(start) = points.next() else { continue };
        let mut moves: Vec<_> = points.map(|step| format!("H{:.1}V{:.1}", x(step[0]), y(step[index]))).collect();
        moves.dedup();
        put!(out, "\n<path d=\"M{:.1} {:.1}{}H{right}\" ", x(start[0]), y(start[index]), moves.concat());
        put!(out, r#"fill="none" stroke="{colour}" stroke-width="2"/>"#);
        let (name, end) = (text(name, 24), column(index).next_back().unwrap_or_default());
        put!(out, r#"<text x="{at}" y="66" font-size="14" fill="{colour}">{name} {end:.3}</text>"#);
    }
    std::mem::take(out) + "</svg>\n"
}

fn between([from, to]: [f64; 2], share: f64) -> f64 {
    from + share * (to - from)
}
