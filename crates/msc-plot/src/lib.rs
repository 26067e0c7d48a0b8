#![doc = include_str!("../README.md")]

mod camera;
mod fit;
mod guides;
mod html;
mod map;
mod markup;
mod motion;
mod page_data;
mod palette;
mod scene;
mod selection;
mod subject;
mod svg;
mod timeline;

pub use subject::{Plot, ScenarioPlot};
