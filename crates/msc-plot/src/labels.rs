//! Finds room for the labels of the still picture, clear of each other and of the vertices.
//!
//! Each label takes the first free spot around its vertex, beginning on the side away from the middle. A spot next to
//! the vertex must be nearer to it than to any other. From one farther out, a line leads to it.

use std::f64::consts::PI;

pub(crate) const HALF_HEIGHT: f64 = 6.0;
/// The least gaps between two labels, across and down. Across, it is wider than a blank.
const GAPS: [f64; 2] = [9.0, 2.0];
/// How far a label may be from its vertex.
const REACHES: [f64; 3] = [4.0, 16.0, 30.0];
/// The directions to try, in twelfths of a turn.
const TURNS: [i8; 12] = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6];
/// Among more dots than this there is no room, so labels may cover them.
const MOST_DOTS: usize = 400;

/// A square picture, and what is in it so far.
pub(crate) struct Room {
    size: f64,
    radius: f64,
    dots: Vec<[f64; 2]>,
    taken: Vec<Spot>,
}

#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub(crate) middle: [f64; 2],
    /// Where the line from the vertex ends, if the label needs one.
    pub(crate) leader: Option<[f64; 2]>,
    half: [f64; 2],
}

impl Room {
    pub(crate) fn new(size: f64, radius: f64, dots: Vec<[f64; 2]>) -> Self {
        Self { size, radius, dots: if dots.len() <= MOST_DOTS { dots } else { Vec::new() }, taken: Vec::new() }
    }

    /// A spot for the label of the vertex at this place, if any is free.
    pub(crate) fn take(&mut self, place: [f64; 2], width: f64) -> Option<Spot> {
        let half = [width / 2.0, HALF_HEIGHT];
        let outwards = (place[1] - self.size / 2.0 - 1.0).atan2(place[0] - self.size / 2.0);
        let spot = |reach: f64, turn: i8| {
            let (sin, cos) = (outwards + f64::from(turn) * PI / 6.0).sin_cos();
            let to_side = |gap: f64| ((half[0] + gap) / cos.abs()).min((half[1] + gap) / sin.abs());
            let at = |distance: f64| [place[0] + distance * cos, place[1] + distance * sin];
            let out = to_side(self.radius + reach);
            Spot { middle: at(out), leader: (reach > REACHES[0]).then(|| at(out - to_side(2.0))), half }
        };
        let mut spots = REACHES.into_iter().flat_map(|reach| TURNS.map(|turn| spot(reach, turn)));
        let found = spots.find(|spot| self.is_free(spot, place))?;
        self.taken.push(found);
        Some(found)
    }

    fn is_free(&self, spot: &Spot, place: [f64; 2]) -> bool {
        let Spot { middle, half, leader } = *spot;
        let clearance = |dot: [f64; 2]| {
            let [across, down] = [0, 1].map(|i| ((dot[i] - middle[i]).abs() - half[i]).max(0.0));
            across.hypot(down)
        };
        let room = if leader.is_some() { self.radius + 1.0 } else { clearance(place) };
        let is_apart =
            |other: &Spot| (0..2).any(|i| (other.middle[i] - middle[i]).abs() >= other.half[i] + half[i] + GAPS[i]);
        (0..2).all(|i| half[i] <= middle[i] && middle[i] <= self.size - half[i])
            && self.taken.iter().all(is_apart)
            && self.dots.iter().all(|&dot| clearance(dot) >= room)
    }
}

/// About how wide a text is in a font of this size, and rather too wide: the viewer chooses the font.
pub(crate) fn width(text: impl Iterator<Item = char>, size: f64) -> f64 {
    let share = |letter: char| match letter {
        ' ' | '.' | ',' | '-' | 'i' | 'j' | 'l' | 'I' => 0.35,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. | 'm' | 'w' => 1.0,
        _ => 0.62,
    };
    size * text.map(share).sum::<f64>()
}
