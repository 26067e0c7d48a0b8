//! Which points are linked, when the file does not say.
//!
//! Points at the same position form one *site* and are never linked to each other. Without thinning, every pair of
//! sites is tried. With it, an R-tree hands out each site's neighbours by distance, so the work follows the number of
//! links. Ties go to the lower index, which makes the result independent of the tree.

use std::collections::HashMap;

use msc_model::{Obstacle, Point};
use msc_text::{Fault, Report, counted, listed};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::options::Options;

/// The conditions on a link.
#[derive(Clone, Copy, Debug)]
pub struct Linker {
    nearest: Option<usize>,
    max_range: Option<f64>,
    obstacle: Option<Obstacle>,
    limit: usize,
    without_links: &'static str,
}

/// The points at one position.
struct Site {
    point: Point,
    members: Vec<u32>,
}

impl Linker {
    /// Links that pass the obstacle. More than `limit` of them are an error.
    pub fn new(options: &Options, obstacle: Option<Obstacle>, limit: usize) -> Self {
        let without_links = "no two points meet the conditions for a link, so the instance has no edges";
        Self { nearest: options.nearest, max_range: options.max_range, obstacle, limit, without_links }
    }

    /// Sets the warning that there is no link.
    pub fn without_links(self, warning: &'static str) -> Self {
        Self { without_links: warning, ..self }
    }

    /// The links between finite points, sorted. `name` says what a warning calls a point.
    pub fn link(
        &self,
        points: &[Point],
        name: impl Fn(usize) -> String,
        report: &mut Report,
    ) -> Result<impl Iterator<Item = [usize; 2]> + 'static, Fault> {
        self.check()?;
        let mut sites = sites(points);
        let shared: Vec<_> = sites.iter().filter(|site| site.members.len() > 1).collect();
        if !shared.is_empty() {
            let group =
                |site: &&Site| site.members.iter().take(10).map(|&v| name(v as usize)).collect::<Vec<_>>().join(" = ");
            let count = counted(shared.iter().map(|site| site.members.len()).sum(), "point");
            report.warn(format!(
                "{count} coincide and are not linked to each other: {}",
                listed(shared.iter().map(group))
            ));
        }
        sites.retain(|site| self.sees(site, site));
        let mut links = match (self.nearest, self.max_range) {
            (None, None) => self.all(&sites)?,
            // A tree that also splits along an axis without extent has nodes that overlap.
            _ if points.iter().all(|point| point.coordinates()[2] == 0.0) => self.near::<2>(&sites)?,
            _ => self.near::<3>(&sites)?,
        };
        links.sort_unstable();
        links.dedup();
        if links.is_empty() && points.len() > 1 {
            report.warn(self.without_links);
        }
        Ok(links.into_iter().map(|ends| ends.map(|v| v as usize)))
    }

    fn check(&self) -> Result<(), Fault> {
        if self.nearest == Some(0) {
            return Err(Fault::new("--nearest is 0, but must be at least 1"));
        }
        match self.max_range {
            Some(range) if range.is_nan() || range <= 0.0 => {
                Err(Fault::new(format_args!("--max-range is {range}, but must be above 0")))
            }
            _ => Ok(()),
        }
    }

    fn sees(&self, a: &Site, b: &Site) -> bool {
        let (first, second) = if a.members[0] < b.members[0] { (a, b) } else { (b, a) };
        self.obstacle.is_none_or(|obstacle| !obstacle.blocks(first.point, second.point))
    }

    fn all(&self, sites: &[Site]) -> Result<Vec<[u32; 2]>, Fault> {
        if self.obstacle.is_none() {
            self.check_count(sites.len().saturating_mul(sites.len().saturating_sub(1)) / 2)?;
        }
        let mut links = Vec::new();
        for (i, a) in sites.iter().enumerate() {
            for b in sites[i + 1..].iter().filter(|b| self.sees(a, b)) {
                self.join(&mut links, &a.members, &b.members)?;
            }
        }
        Ok(links)
    }

    fn near<const AXES: usize>(&self, sites: &[Site]) -> Result<Vec<[u32; 2]>, Fault> {
        // Scaling by a power of two is exact, and keeps squared distances finite.
        let largest =
            sites.iter().flat_map(|site| site.point.coordinates()).fold(f64::MIN_POSITIVE, |most, c| c.abs().max(most));
        let scale = |length: f64| libm::scalbn(length, -libm::ilogb(largest));
        let position =
            |site: &Site| -> [f64; AXES] { std::array::from_fn(|axis| scale(site.point.coordinates()[axis])) };
        let tree =
            RTree::bulk_load(sites.iter().enumerate().map(|(i, site)| GeomWithData::new(position(site), i)).collect());
        // The margin keeps a link whose length is the range but for rounding.
        let reach = self.max_range.map_or(f64::INFINITY, |range| scale(range).powi(2) * (1.0 + 1e-12));

        let (mut links, mut found) = (Vec::new(), Vec::new());
        for (i, site) in sites.iter().enumerate() {
            let Some(count) = self.nearest else {
                let within = tree.locate_within_distance(position(site), reach).filter(|other| other.data > i);
                for other in within.map(|other| &sites[other.data]).filter(|other| self.sees(site, other)) {
                    self.join(&mut links, &site.members, &other.members)?;
                }
                continue;
            };
            found.clear();
            for (other, distance) in tree.nearest_neighbor_iter_with_distance_2(position(site)) {
                if distance > found.get(count - 1).map_or(reach, |&(last, _)| last) {
                    break;
                }
                if other.data != i && self.sees(site, &sites[other.data]) {
                    found.extend(sites[other.data].members.iter().take(count).map(|&v| (distance, v)));
                }
            }
            found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            for &(_, v) in found.iter().take(count) {
                self.join(&mut links, &site.members, &[v])?;
            }
        }
        Ok(links)
    }

    fn join(&self, links: &mut Vec<[u32; 2]>, these: &[u32], those: &[u32]) -> Result<(), Fault> {
        self.check_count(links.len().saturating_add(these.len().saturating_mul(those.len())))?;
        links.extend(these.iter().flat_map(|&a| those.iter().map(move |&b| [a.min(b), a.max(b)])));
        Ok(())
    }

    fn check_count(&self, links: usize) -> Result<(), Fault> {
        let limit = self.limit;
        if links > limit {
            return Err(Fault::new(format_args!(
                "there would be over {limit} links, which is the limit; thin them out with --nearest K or --max-range R"
            )));
        }
        Ok(())
    }
}

fn sites(points: &[Point]) -> Vec<Site> {
    let (mut sites, mut known) = (Vec::new(), HashMap::with_capacity(points.len()));
    for (v, &point) in (0..).zip(points) {
        // Adding zero turns -0.0 into 0.0.
        let site = *known.entry(point.coordinates().map(|c| (c + 0.0).to_bits())).or_insert(sites.len());
        if site == sites.len() {
            sites.push(Site { point, members: Vec::with_capacity(1) });
        }
        sites[site].members.push(v);
    }
    sites
}
