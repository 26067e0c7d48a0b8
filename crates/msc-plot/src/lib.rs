#![doc = include_str!("../README.md")]

mod camera;
mod fit;
mod guides;
mod html;
mod labels;
mod map;
mod markup;
mod motion;
mod page_data;
mod palette;
mod periods;
mod scene;
mod selection;
mod subject;
mod svg;
mod ticks;
mod timeline;
mod trace;

pub use subject::{Plot, ScenarioPlot};
pub use trace::trace_svg;
