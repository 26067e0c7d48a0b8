//! The graph as SVG.
//!
//! A line of sight never enters a globe, so where the two overlap in the picture, the line is hidden exactly if it is
//! farther away than the globe's centre. Each edge is cut at that depth; the far parts are drawn first, then the
//! translucent globe, then the near parts.

use msc_model::EdgeId;

use crate::guides::{coasts, guides, trails};
use crate::labels::{self, HALF_HEIGHT};
use crate::markup::{put, text};
use crate::palette::{INK, MUTED, PLAIN_EDGE, SITE, UNSCANNED, scan_colour};
use crate::scene::Scene;

/// The most edges that have a tooltip.
const MOST_TOOLTIPS: usize = 2000;
const LONGEST_LABEL: usize = 18;
/// The least radius of a site, in pixels.
const SITE_RADIUS: f64 = 4.0;
const GUIDE: &str = r##"stroke="#b4c2d8" stroke-width=".6""##;
const COAST: &str = r##"stroke="#7d92b0" stroke-width=".7" stroke-linejoin="round""##;
const TRAIL: &str = r##"stroke="#8791a5" stroke-width=".8""##;

struct Map<'a> {
    scene: &'a Scene<'a>,
    size: f64,
    scale: f64,
    /// The depth that parts far from near.
    horizon: f64,
}

/// Draws the scene in the square from the origin to `size`.
pub(crate) fn draw(out: &mut String, scene: &Scene<'_>, size: f64) {
    let globe = scene.balls.first().filter(|_| scene.is_spatial);
    let horizon = globe.map_or(f64::NEG_INFINITY, |globe| scene.camera.project(globe.centre)[2]);
    let margin = if scene.has_few_vertices() { 36.0 } else { 16.0 };
    let map = Map { scene, size, scale: size / 2.0 - margin, horizon };
    put!(out, r#"<clipPath id="map"><rect width="{size}" height="{size}" rx="10"/></clipPath>"#);
    out.push_str(r##"<radialGradient id="globe" cx=".36" cy=".3" r=".8"><stop stop-color="#fbfdff"/>"##);
    out.push_str(r##"<stop offset="1" stop-color="#c5d5ea"/></radialGradient>"##);
    put!(out, r##"<g clip-path="url(#map)"><rect width="{size}" height="{size}" fill="#f8f9fc"/>"##);
    map.graph(out, false);
    map.obstacles(out);
    map.chains(out, &guides(scene), true, GUIDE);
    map.chains(out, &coasts(scene), true, COAST);
    map.graph(out, true);
    map.labels(out);
    out.push_str("</g>\n");
}

impl Map<'_> {
    /// Pixels to the right and down, and the depth.
    fn place(&self, point: [f64; 3]) -> [f64; 3] {
        let [right, up, depth] = self.scene.camera.project(point);
        [self.size / 2.0 + self.scale * right, self.size / 2.0 - self.scale * up, depth]
    }

    /// The near or the far part of a segment, in pixels.
    fn part(&self, ends: [[f64; 3]; 2], near: bool) -> Option<[[f64; 3]; 2]> {
        let [a, b] = ends.map(|end| self.place(end));
        let crossing = || [0, 1, 2].map(|i| a[i] + (b[i] - a[i]) * (self.horizon - a[2]) / (b[2] - a[2]));
        match [a, b].map(|end| (end[2] >= self.horizon) == near) {
            [true, true] => Some([a, b]),
            [true, false] => Some([a, crossing()]),
            [false, true] => Some([crossing(), b]),
            [false, false] => None,
        }
    }

    fn graph(&self, out: &mut String, near: bool) {
        let (scene, subject) = (self.scene, self.scene.subject);
        if !scene.holds_earth_still {
            self.chains(out, &trails(scene), near, TRAIL);
        }
        put!(out, r#"<g stroke="{PLAIN_EDGE}" stroke-width="{:.2}" stroke-opacity=".9">"#, scene.line_width());
        // Scans lie on top, in a fixed shuffle, so that no one colour covers the rest.
        let mut edges = scene.edges.clone();
        edges.sort_by_key(|&e| (subject.scan(e).is_some(), (e.index() as u32).wrapping_mul(0x9e37_79b9)));
        edges.into_iter().for_each(|e| self.edge(out, e, near));
        let radius = scene.dot_radius();
        put!(out, r##"</g><g fill="{INK}" stroke="#fff" stroke-width="{:.2}">"##, radius / 4.0);
        for (&v, &point) in scene.vertices.iter().zip(&scene.points) {
            let [x, y, depth] = self.place(point);
            if (depth >= self.horizon) != near {
                continue;
            }
            for heading in subject.initial_headings(v) {
                let [dx, dy, _] = scene.camera.project(heading).map(|c| c * 5.0 * radius);
                put!(out, r##"<path transform="matrix({dx:.2} {:.2} {dy:.2} {dx:.2} {x:.1} {y:.1})" "##, -dy);
                out.push_str(r##"d="M0-.04H.65V-.17L1 0 .65.17V.04H0z" fill="#0e9384" stroke="none"/>"##);
            }
            let label = text(&subject.label(v), 80);
            put!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" "#);
            if scene.is_passive(v) {
                let outline = if scene.is_site(v) { SITE } else { INK };
                put!(out, r##"r="{radius:.1}" fill="#fff" stroke="{outline}" stroke-width="{:.1}""##, radius / 2.5);
            } else if scene.is_site(v) {
                put!(out, r#"r="{:.1}" fill="{SITE}""#, radius.max(SITE_RADIUS));
            } else {
                put!(out, r#"r="{radius:.1}""#);
            }
            put!(out, "><title>{label}</title></circle>\n");
        }
        out.push_str("</g>\n");
    }

    fn edge(&self, out: &mut String, e: EdgeId, near: bool) {
        let (subject, terms) = (self.scene.subject, self.scene.subject.terms());
        let Some([a, b]) = self.scene.segment(e).and_then(|ends| self.part(ends, near)) else { return };
        put!(out, r#"<path d="M{:.1} {:.1}L{:.1} {:.1}""#, a[0], a[1], b[0], b[1]);
        let mut when = String::new();
        if let Some([start, _]) = subject.scan(e) {
            put!(out, r#" stroke="{}""#, scan_colour(subject, start));
            when = format!(" at {start:.3}{}", terms.unit);
        } else if subject.is_scheduled() {
            put!(out, r#" stroke="{UNSCANNED}" stroke-dasharray="4""#);
            when = ", not scanned".to_owned();
        }
        if self.scene.edges.len() <= MOST_TOOLTIPS {
            let [u, v] = subject.ends(e).map(|v| text(&subject.label(v), 80));
            put!(out, "><title>{}: {u} – {v}{when}</title></path>\n", text(&subject.edge_name(e), 80));
        } else {
            out.push_str("/>\n");
        }
    }

    fn obstacles(&self, out: &mut String) {
        let fill = if self.scene.is_spatial { "url(#globe)" } else { "#dbe4f1" };
        for ball in &self.scene.balls {
            let ([x, y, _], radius) = (self.place(ball.centre), ball.radius * self.scale);
            put!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}" fill-opacity=".87" "#);
            out.push_str("stroke=\"#aebfd8\"/>\n");
        }
    }

    fn chains(&self, out: &mut String, chains: &[Vec<[f64; 3]>], near: bool, style: &str) {
        if chains.is_empty() {
            return;
        }
        put!(out, r#"<path fill="none" {style} d=""#);
        let mut pen = None;
        for chain in chains {
            for [a, b] in chain.windows(2).filter_map(|ends| self.part([ends[0], ends[1]], near)) {
                if pen != Some(a) {
                    put!(out, "M{:.1} {:.1}", a[0], a[1]);
                }
                put!(out, " {:.1} {:.1}", b[0], b[1]);
                pen = Some(b);
            }
        }
        out.push_str("\"/>\n");
    }

    fn labels(&self, out: &mut String) {
        out.push_str(r##"<g font-size="12" text-anchor="middle" stroke="#f8f9fc" stroke-width="3" "##);
        out.push_str(r#"stroke-linejoin="round" paint-order="stroke">"#);
        let places: Vec<_> = self.scene.points.iter().map(|&point| self.place(point)).collect();
        let dots = places.iter().filter(|place| self.scene.has_few_vertices() || place[2] >= self.horizon);
        let radius = self.scene.dot_radius().max(SITE_RADIUS);
        let mut room = labels::Room::new(self.size, radius, dots.map(|&[x, y, _]| [x, y]).collect());
        for v in self.scene.labelled() {
            let ([x, y, depth], label) = (places[self.scene.position(v)], self.scene.subject.label(v));
            let Some(spot) = room.take([x, y], labels::width(label.chars().take(LONGEST_LABEL), 12.0)) else {
                continue;
            };
            if let Some([to_x, to_y]) = spot.leader {
                put!(out, r#"<path d="M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}" stroke="{MUTED}" stroke-width=".8"/>"#);
            }
            let fade = if depth < self.horizon { r#" opacity=".45""# } else { "" };
            let (x, baseline) = (spot.middle[0], spot.middle[1] + 0.7 * HALF_HEIGHT);
            put!(out, "<text x=\"{x:.1}\" y=\"{baseline:.1}\"{fade}>{}</text>\n", text(&label, LONGEST_LABEL));
        }
        out.push_str("</g>");
    }
}
