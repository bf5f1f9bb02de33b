//! The first mesh: Delaunay refinement inside chords, repeated until the chords are close to the sides.

use std::f64::consts::PI;

use super::draft::{Draft, FAIR, Point, det, distance, sees};
use super::layers::{Horn, Section};
use super::refine::{Cut, Cutter};
use crate::curved::check::{Piece, Shape, Tiling, Track};
use crate::curved::witness::Layout;
use crate::geometry::curve::plane::{along, angle, dot, middle, minus, unit};
use crate::mesher::delaunay::{Quality, triangulate};
use crate::mesher::{COARSE, part_of_area};
use crate::{Error, Result};

/// The most that a side may turn away from a chord. It keeps each arc well within Křížková's conditions.
const TURN: f64 = 1.01 * PI / 16.0;
/// A node that moves from its chord to the side by more than this share of an edge spoils the angles.
const DRIFT: f64 = 0.05;
/// The rounds that aim at fair cells, and all rounds.
const ROUNDS: [usize; 2] = [16, 40];
const MOST_STATIONS: usize = 50_000;
/// Chords are compared in pairs up to this number.
const MOST_COMPARED: usize = 5000;
/// The triangulation sees the banks of a slit this far from it, in a domain of size 1.
const NUDGE: f64 = 1e-8;

struct Plan<'a> {
    shape: &'a Shape,
    /// The ascending parameters of the nodes on each track, outside the layers of its cusps.
    stations: Vec<Vec<f64>>,
    /// Each outward cusp, with the end of its layers.
    horns: Vec<(Horn<'a>, Section)>,
    /// The two banks of each curved slit, in both orders.
    twins: Vec<[usize; 2]>,
    /// The typical edge, and the share of the area that one cell may cover.
    length: f64,
    part: f64,
    /// (x − centre)/radius lies in [−1, 1]².
    centre: Point,
    radius: f64,
}

/// Halves a range of parameters, at least once, until the side stays near each chord.
fn sample(track: &Track, ends: [f64; 2], depth: u32, stations: &mut Vec<f64>) {
    let piece = Piece::new(track, ends);
    let [from, to] = ends.map(|s| track.curve.point(s));
    let chord = minus(&to, &from).map(|x| x / distance(from, to));
    let follows = |u| angle(&chord, &piece.sample(u).1).abs() <= TURN;
    if depth >= 14 || depth > 0 && [0.001, 0.13, 0.29, 0.5, 0.67, 0.83, 0.999].into_iter().all(follows) {
        return stations.push(ends[1]);
    }
    sample(track, [ends[0], piece.middle()], depth + 1, stations);
    sample(track, [piece.middle(), ends[1]], depth + 1, stations);
}

fn stations(track: &Track, ends: [f64; 2]) -> Vec<f64> {
    let mut stations = vec![ends[0]];
    sample(track, ends, 0, &mut stations);
    stations
}

/// The parameter at a point of a piece's chord.
fn project(piece: &Piece, [from, to]: [Point; 2], point: Point) -> f64 {
    let chord = minus(&to, &from);
    piece.parameter(&(dot(&minus(&point, &from), &chord) / dot(&chord, &chord)), |s| s.mid())
}

impl<'a> Plan<'a> {
    fn new(shape: &'a Shape, size: Option<f64>) -> Result<Self> {
        let outlines: Vec<Vec<Point>> = (shape.tracks.iter())
            .map(|track| {
                let coarse = stations(track, [0.0, 1.0]);
                let fine = coarse
                    .windows(2)
                    .flat_map(|s| (0..=8).map(|i| s[0] + (s[1] - s[0]) * f64::from(i) / 8.0));
                fine.map(|s| track.curve.point(s)).collect()
            })
            .collect();
        let [x, y] = [0, 1].map(|axis| {
            let all = || outlines.iter().flatten().map(|point| point[axis]);
            [all().fold(f64::MAX, f64::min), all().fold(f64::MIN, f64::max)]
        });
        let (centre, radius) =
            ([x, y].map(|[low, high]| low.midpoint(high)), (x[1] - x[0]).max(y[1] - y[0]) / 2.0);
        let curved = || {
            shape.tracks.iter().enumerate().filter(|(_, track)| shape.touches && !track.curve.is_straight())
        };
        let twin = |(first, track): (usize, &Track)| {
            curved()
                .find(|(_, other)| other.curve.is_reverse_of(&track.curve))
                .map(|(second, _)| [first, second])
        };
        let mut plan = Self {
            shape,
            twins: curved().filter_map(twin).collect(),
            stations: Vec::new(),
            horns: Vec::new(),
            length: 0.0,
            part: COARSE,
            centre,
            radius,
        };
        let swept = |(track, points): (&Track, &Vec<Point>)| {
            let sign = f64::from(track.inside[0]) - f64::from(track.inside[1]);
            sign * points
                .windows(2)
                .map(|pair| det([[0.0; 2], plan.place(pair[0]), plan.place(pair[1])]))
                .sum::<f64>()
        };
        let area = (shape.tracks.iter().zip(&outlines).map(swept).sum::<f64>() / 2.0).abs();
        plan.part = size.map_or(Ok(COARSE), |size| part_of_area(area, size / radius))?;
        plan.length = radius * (2.0 * plan.part * area).sqrt();
        plan.carve(1.0);
        Ok(plan)
    }

    fn place(&self, point: Point) -> Point {
        minus(&point, &self.centre).map(|x| x / self.radius)
    }

    /// Starts afresh, with layers over this share of the room that each cusp has.
    fn carve(&mut self, share: f64) {
        let mut spans = vec![[0.0, 1.0]; self.shape.tracks.len()];
        self.horns.clear();
        for horn in self.shape.cusps.iter().map(|cusp| Horn::new(self.shape, cusp)) {
            let mouth = horn.mouth(share, self.length);
            (0..2).for_each(|side| {
                spans[horn.tracks[side]][horn.starts[side] as usize] = mouth.parameters[side]
            });
            self.horns.push((horn, mouth));
        }
        self.stations =
            self.shape.tracks.iter().zip(spans).map(|(track, span)| stations(track, span)).collect();
        self.mirror();
    }

    /// Gives both banks of a curved slit the same stations, or else their chords would cross.
    fn mirror(&mut self) {
        for &[from, to] in &self.twins {
            for s in self.stations[from].clone().into_iter().map(|s| 1.0 - s) {
                let known = &mut self.stations[to];
                // The nudge leaves the two banks' versions of one station a little apart.
                let place = known.partition_point(|&other| other < s - 100.0 * NUDGE);
                match known.get(place).filter(|_| place > 0) {
                    Some(&next) if next > s + 100.0 * NUDGE => known.insert(place, s),
                    Some(_) if place + 1 < known.len() => known[place] = s,
                    _ => {}
                }
            }
        }
    }

    /// Each piece between stations, with the number of its track.
    fn pieces(&self) -> impl Iterator<Item = (usize, Piece<'a>)> {
        self.stations.iter().enumerate().flat_map(|(number, stations)| {
            let track = &self.shape.tracks[number];
            stations.windows(2).map(move |s| (number, Piece::new(track, [s[0], s[1]])))
        })
    }

    /// Adds the stations that lie outside the layers. Returns whether all do.
    fn insert(&mut self, new: Vec<(usize, f64)>) -> bool {
        let spans: Vec<_> = self.stations.iter().map(|s| s[0]..=s[s.len() - 1]).collect();
        let (inside, outside): (Vec<_>, Vec<_>) =
            new.into_iter().partition(|(track, s)| spans[*track].contains(s));
        inside.into_iter().for_each(|(track, s)| self.stations[track].push(s));
        for stations in &mut self.stations {
            stations.sort_by(f64::total_cmp);
            stations.dedup();
        }
        self.mirror();
        outside.is_empty()
    }

    /// Moves the ends of these segments, and the cusps, into the domain. That parts what touches.
    fn nudge(&self, points: &mut [Point], segments: &[[u32; 2]]) {
        let mut steps = vec![[0.0; 2]; points.len()];
        for ends in segments {
            let [x, y] = unit(&minus(&points[ends[1] as usize], &points[ends[0] as usize]));
            ends.iter().for_each(|&end| steps[end as usize] = along(&steps[end as usize], &1.0, &[-y, x]));
        }
        self.shape.cusps.iter().for_each(|cusp| steps[self.shape.tip(cusp)] = middle(&cusp.axis));
        points.iter_mut().zip(steps).for_each(|(point, step)| *point = along(point, &NUDGE, &step));
    }

    /// A mesh, if the chords bound a domain; and whether its new nodes on the sides stayed in place.
    fn draft(&self) -> Result<Option<(Draft<'a>, bool)>> {
        let mut draft = Draft::new(self.shape);
        let node = |draft: &mut Draft, track: usize, s: f64| match s {
            0.0 | 1.0 => self.shape.tracks[track].corners[s as usize] as u32,
            _ => draft.add_on(track, s),
        };
        let nodes: Vec<Vec<u32>> = (self.stations.iter().enumerate())
            .map(|(track, stations)| stations.iter().map(|&s| node(&mut draft, track, s)).collect())
            .collect();
        let mouths: Vec<[u32; 2]> = (self.horns.iter())
            .map(|(horn, _)| [0, 1].map(|side| (&nodes[horn.tracks[side]], horn.starts[side] as usize)))
            .map(|sides| sides.map(|(nodes, end)| nodes[end * (nodes.len() - 1)]))
            .collect();
        // The domain lies to the left of each segment: first the chords, then the far banks of interfaces.
        let (mut segments, mut banks) = (Vec::new(), Vec::new());
        for (track, nodes) in self.shape.tracks.iter().zip(&nodes) {
            for pair in nodes.windows(2) {
                segments.push(if track.inside[0] { [pair[0], pair[1]] } else { [pair[1], pair[0]] });
                banks.extend(track.is_interface().then_some([pair[1], pair[0]]));
            }
        }
        let chords = segments.len();
        segments.extend(mouths.iter().map(|&[right, left]| [left, right]).chain(banks));
        let mut placed: Vec<Point> = draft.points.iter().map(|&point| self.place(point)).collect();
        if self.shape.touches {
            self.nudge(&mut placed, &segments);
        }
        let Some(found) = triangulate(&placed, &segments, Quality::Angles { part: self.part }) else {
            return Ok(None);
        };
        let restored = |point: &Point| [0, 1].map(|axis| self.centre[axis] + self.radius * point[axis]);
        draft.points.extend(found.points[placed.len()..].iter().map(restored));
        draft.triangles = found.corners;

        let mut stayed = true;
        for ((track, piece), path) in self.pieces().zip(&found.chains) {
            let mut chord = [path[0], path[path.len() - 1]].map(|node| found.points[node as usize]);
            chord.rotate_left(usize::from(!piece.track.inside[0]));
            for three in path.windows(3) {
                let [before, node, after] = [0, 1, 2].map(|i| found.points[three[i] as usize]);
                let s = project(&piece, chord, node);
                let point = piece.track.curve.point(s);
                stayed &= distance(self.place(point), node)
                    <= DRIFT * distance(before, node).min(distance(node, after));
                draft.points[three[1] as usize] = point;
                draft.chains[track].push((s, three[1]));
            }
        }
        for (((horn, mouth), nodes), path) in self.horns.iter().zip(mouths).zip(&found.chains[chords..]) {
            let (first, lengths) = (draft.triangles.len(), [mouth.width(), self.length]);
            let [right, left] =
                horn.lay(&mut draft, (*mouth, nodes), self.length.min(mouth.level) / 2.0, lengths)?;
            let tip = self.shape.tracks[horn.tracks[0]].corners[horn.starts[0] as usize];
            draft.triangles.push([tip as u32, right, left]);
            // The cell of the first layer that borders on the mouth takes the nodes that were put on it.
            let cell = first + usize::from(!draft.triangles[first].contains(&nodes[1]));
            let apex = draft.triangles.swap_remove(cell).into_iter().find(|node| !nodes.contains(node));
            draft.triangles.extend(path.windows(2).filter_map(|pair| Some([apex?, pair[1], pair[0]])));
        }
        Ok(Some((draft, stayed)))
    }

    /// Cuts the chords that cross, or else all chords of curves. Returns what is wrong if cutting never helps.
    fn untangle(&mut self) -> Option<Error> {
        let ends = |piece: &Piece| piece.ends.map(|s| piece.track.curve.point(s.mid()));
        let chords: Vec<_> = self
            .pieces()
            .map(|(track, piece)| (track, piece, ends(&piece).map(|end| self.place(end))))
            .collect();
        let (mut new, mut crossing) = (Vec::new(), None);
        for (track, piece, chord) in chords.iter().filter(|_| chords.len() <= MOST_COMPARED) {
            let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
                det([a, b, c]) * det([a, b, d]) < -1e-28 * distance(a, b).powi(2)
            };
            let Some((_, second, other)) =
                chords.iter().find(|other| parts(*chord, other.2) && parts(other.2, *chord))
            else {
                continue;
            };
            // Sides that run close together need nodes that are abreast.
            let [from, to] = piece.ends.map(|s| s.mid());
            let abreast = other
                .iter()
                .map(|&end| project(piece, *chord, end))
                .find(|s| (0.2..0.8).contains(&((s - from) / (to - from))));
            new.push((*track, abreast.unwrap_or(piece.middle())));
            crossing = Some(clash(self.shape, [piece.track, second.track], piece.sample(0.5).0));
        }
        if new.is_empty() {
            let outline = || chords.iter().filter(|chord| !chord.1.track.is_interface());
            let is_outside = |[x, y]: Point| {
                let passes = |[a, b]: [Point; 2]| {
                    (a[1] > y) != (b[1] > y) && (det([a, b, [x, y]]) > 0.0) == (b[1] > y)
                };
                outline().filter(|chord| passes(chord.2)).count() % 2 == 0
            };
            let mut interfaces = chords
                .iter()
                .map(|chord| &chord.1)
                .filter(|piece| piece.track.is_interface())
                .take(MOST_COMPARED);
            crossing = interfaces.find(|piece| is_outside(self.place(piece.sample(0.5).0))).map(|piece| {
                Error::input(format!("{} leaves the domain", piece.track.name)).at(&piece.track.place)
            });
            new.extend(
                chords
                    .iter()
                    .filter(|chord| !chord.1.track.curve.is_straight())
                    .map(|chord| (chord.0, chord.1.middle())),
            );
        }
        self.insert(new);
        crossing
    }
}

/// Parts each cell with two edges on sides, and turns each cell so that its first vertex faces its side.
fn separate(shape: &Shape, layout: &Layout) -> Result<Layout> {
    let cutter = Cutter::new(shape, layout)?;
    let mut cut = vec![false; cutter.topology.edges.len()];
    for (cell, edges) in cutter.topology.cell_edges.iter().enumerate() {
        let mut free = edges.iter().filter(|&&edge| cutter.topology.link(edge).is_none());
        if let (Some(&edge), None) = (free.next(), free.next()) {
            cut[edge as usize] |= !cutter.is_tip(cell);
        }
    }
    cutter.split(&cut, Cut::Longest)
}

/// The middles of the pieces whose cells are `chosen`.
fn middles(
    shape: &Shape,
    layout: &Layout,
    chosen: impl Fn(usize, &Piece) -> bool,
) -> Result<Vec<(usize, f64)>> {
    let cutter = Cutter::new(shape, layout)?;
    let middle = |(cell, nodes): (usize, &[u32; 3])| {
        let i = usize::from(cutter.is_tip(cell));
        let edge = cutter.topology.cell_edges[cell][i];
        let piece = cutter.piece(edge, nodes[i + 1]).filter(|piece| chosen(cell, piece))?;
        Some((cutter.topology.link(edge)?.track, piece.middle()))
    };
    Ok(layout.triangles().iter().enumerate().filter_map(middle).collect())
}

pub(super) fn find(shape: &Shape, size: Option<f64>) -> Result<Layout> {
    let mut plan = Plan::new(shape, size)?;
    let (mut share, mut obstacle, mut has_meshed, first_count) = (1.0, None, false, plan.pieces().count());
    for round in 0..ROUNDS[1] {
        if plan.pieces().count() > if has_meshed { MOST_STATIONS } else { MOST_COMPARED.max(4 * first_count) }
        {
            break;
        }
        let found = plan.draft()?.and_then(|(mut draft, stayed)| {
            draft.renumber();
            Some((separate(shape, &draft.finish()).ok()?, stayed))
        });
        let Some((layout, stayed)) = found else {
            obstacle = plan.untangle().or(obstacle);
            continue;
        };
        has_meshed = true;
        let chains = layout.chains.iter().enumerate();
        plan.insert(
            chains.flat_map(|(track, chain)| chain.parameters.iter().map(move |&s| (track, s))).collect(),
        );
        if round < ROUNDS[0] {
            if !stayed {
                continue;
            }
            let corners = |cell: usize| layout.triangles()[cell].map(|node| layout.points()[node as usize]);
            let before = plan.pieces().count();
            plan.insert(middles(shape, &layout, |cell, piece| !sees(corners(cell), piece, FAIR))?);
            if plan.pieces().count() > before {
                continue;
            }
        }
        let Err(flaw) = Tiling::attempt(shape, &layout) else { return Ok(layout) };
        if !plan.insert(middles(shape, &layout, |cell, _| flaw.cells.binary_search(&cell).is_ok())?) {
            share /= 2.0;
            plan.carve(share);
        }
        obstacle = Some(flaw.error.with_kind(crate::ErrorKind::Unproved));
    }
    let error = obstacle.unwrap_or_else(|| Error::unproved("no mesh of the outline was found"));
    Err(match shape.region_names.len() {
        1 => error.detail("the smallest features of the outline may be too fine for doubles"),
        _ => error.help("regions must lie in the domain, and meet it and each other only in whole sides or at vertices, at an angle"),
    })
}

/// The outline is proved not to cross itself, so only the side of a region can really cross another.
fn clash(shape: &Shape, mut tracks: [&Track; 2], point: Point) -> Error {
    tracks.sort_by_key(|track| !track.is_interface());
    let ([first, second], place) = (tracks, shape.describe(point));
    match first.is_interface() {
        true => Error::input(format!("{} crosses or touches {} near {place}", first.name, second.name)),
        false => Error::unproved(format!(
            "no mesh was found: {} runs too close to {} near {place}",
            first.name, second.name
        )),
    }
    .at(&first.place)
}
