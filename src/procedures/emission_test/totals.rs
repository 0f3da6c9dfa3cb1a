//! Sums a test interval's samples.

use std::ops::Range;

use super::passes::{Pass, Passes};
use super::recipes::Recipe;
use super::sampler::Sampler;
use crate::cfr::emissions::integration::Span;
use crate::support::simd::{self, LANES, Lanes};
use crate::support::{progress, threads};

/// The samples from which an interval is worth a second thread.
const HALVED_FROM: usize = 1 << 15;

/// Moles so far, each lane with its own share of them.
#[derive(Clone, Default)]
pub struct Totals {
    /// One to an analyzer, before and after drift correction.
    sampled: Vec<Passes<Lanes>>,
    background: Vec<Passes<Lanes>>,
    flow: Lanes,
    dilution: Lanes,
    intake_co2: Lanes,
    fuel_carbon: Lanes,
    most_carbon: f64,
    /// The largest share of diluted exhaust that was raw exhaust.
    most_raw: Lanes,
    /// The rows whose balance has no solution, which are left out of the sums.
    pub unsolved: Vec<usize>,
    /// The row with the most exhaust carbon, whose working is shown.
    pub shown: Option<usize>,
    /// The first row with more burnt carbon than air can account for.
    pub too_rich: Option<usize>,
    /// Whether some sample is wetter or drier than the cutter's factors are known for.
    pub is_beyond_cutter: bool,
}

/// What the charts show of an interval: few enough points to send to a page, however long the log.
#[derive(Default)]
pub struct Traces {
    /// The samples that one point of the flow is the mean of.
    pub stride: usize,
    pub flow: Vec<(f64, f64)>,
    /// One to a recipe.
    pub masses: Vec<Vec<(f64, f64)>>,
}

impl Traces {
    fn join(&mut self, later: Self) {
        self.flow.extend(later.flow);
        for (trace, later) in self.masses.iter_mut().zip(later.masses) {
            let so_far = trace.last().map_or(0.0, |(_, mass)| *mass);
            trace.extend(later.iter().skip(1).map(|(time, mass)| (*time, so_far + mass)));
        }
    }
}

impl Totals {
    pub fn flow(&self) -> f64 {
        self.flow.sum()
    }

    pub fn dilution(&self) -> f64 {
        self.dilution.sum()
    }

    pub fn intake_co2(&self) -> f64 {
        self.intake_co2.sum()
    }

    /// Moles of carbon that the air does not account for.
    pub fn fuel_carbon(&self) -> f64 {
        self.fuel_carbon.sum()
    }

    pub fn most_raw(&self) -> f64 {
        self.most_raw.as_array().iter().copied().fold(0.0, f64::max)
    }

    /// Moles of one analyzer's gas, with every correction made.
    pub fn moles(&self, analyzer: usize) -> f64 {
        self.sampled[analyzer].corrected.sum()
    }

    /// Kilograms in the sample, and of those the background.
    pub fn mass(&self, recipe: &Recipe, pass: Pass) -> (f64, f64) {
        let molar_mass = recipe.sampled.molar_mass.value;
        let of = |moles: &[Passes<Lanes>]| -> f64 {
            recipe.weights.iter().map(|(index, weight)| weight * moles[*index][pass].sum()).sum()
        };
        (molar_mass * of(&self.sampled), molar_mass * of(&self.background))
    }

    fn join(&mut self, later: Self) {
        for (own, later) in [(&mut self.sampled, &later.sampled), (&mut self.background, &later.background)] {
            own.iter_mut().zip(later).for_each(|(own, later)| *own = Passes::of(|pass| own[pass] + later[pass]));
        }
        self.flow += later.flow;
        self.dilution += later.dilution;
        self.intake_co2 += later.intake_co2;
        self.fuel_carbon += later.fuel_carbon;
        self.most_raw = self.most_raw.fast_max(later.most_raw);
        if later.most_carbon > self.most_carbon {
            (self.most_carbon, self.shown) = (later.most_carbon, later.shown);
        }
        self.unsolved.extend(later.unsolved);
        self.too_rich = self.too_rich.or(later.too_rich);
        self.is_beyond_cutter |= later.is_beyond_cutter;
    }

    /// Masks take out the unsolved lanes, since a product with zero might not be a number.
    #[inline(always)]
    fn add(&mut self, sampler: &Sampler, is_solved: Lanes, seconds: Lanes) {
        for pass in Pass::BOTH {
            let solved = &sampler.solved[pass];
            let flow = solved.flow * seconds;
            for (channel, sampled) in sampler.channels.iter().zip(&mut self.sampled) {
                sampled[pass] += is_solved & (channel.wet[pass] * flow);
            }
            if sampler.is_dilute {
                let dilution = is_solved & (solved.dilution_flow * seconds);
                for (channel, background) in sampler.channels.iter().zip(&mut self.background) {
                    background[pass] += channel.wet_background[pass] * dilution;
                }
            }
        }
        let solved = &sampler.solved.corrected;
        self.flow += is_solved & (solved.flow * seconds);
        self.dilution += is_solved & (solved.dilution_flow * seconds);
        self.fuel_carbon += is_solved & (solved.flow * solved.burnt * seconds);
        if sampler.is_dilute {
            let is_flowing = is_solved & solved.flow.simd_gt(Lanes::ZERO);
            self.most_raw = self.most_raw.fast_max(is_flowing & (1.0 - solved.dilution_flow / solved.flow));
        }
        if let Some((least, most)) = sampler.cutter.map(|own| own.known()) {
            let is_beyond = !simd::is_between(sampler.cutter_water, (least - 1e-9, most + 1e-9));
            self.is_beyond_cutter |= (is_solved & is_beyond).any();
        }
        self.intake_co2 += is_solved & (solved.intake_flow * sampler.setting.intake.co2 * seconds);
    }

    #[inline(always)]
    fn watch(&mut self, sampler: &Sampler, is_solved: Lanes, rows: Range<usize>) {
        let solved = &sampler.solved.corrected;
        let (carbon, is_too_rich) = (solved.flow * solved.burnt, solved.balance.dilution.simd_lt(Lanes::splat(-0.05)));
        if !(!is_solved | is_too_rich | carbon.simd_gt(Lanes::splat(self.most_carbon))).any() {
            return;
        }
        for (lane, row) in rows.enumerate() {
            if !is_solved.holds(lane) {
                self.unsolved.push(row);
                continue;
            } else if is_too_rich.holds(lane) {
                self.too_rich.get_or_insert(row);
            }
            if carbon.as_array()[lane] > self.most_carbon {
                (self.most_carbon, self.shown) = (carbon.as_array()[lane], Some(row));
            }
        }
    }
}

/// Each trace gets about `points` points.
pub fn sum(sampler: &Sampler, span: &Span, recipes: &[Recipe], points: usize) -> (Totals, Traces) {
    let (Range { start, end }, stride) = (span.rows.clone(), span.rows.len().div_ceil(points));
    let stride = if stride > LANES / 2 { stride.next_multiple_of(LANES) } else { stride };
    let part = |rows: Range<usize>| sum_part(&mut sampler.starting_at(rows.start), span, rows, recipes, stride);
    if span.rows.len() < HALVED_FROM {
        return part(start..end);
    }
    // The page halves it too, so that its figures are the command's to the last bit.
    let middle = start + span.rows.len() / 2 / stride * stride;
    let [(mut totals, mut traces), (later_totals, later_traces)] =
        threads::both(&|half| part(if half == 0 { start..middle } else { middle..end }));
    totals.join(later_totals);
    traces.join(later_traces);
    (totals, traces)
}

#[inline(never)]
fn sum_part(
    sampler: &mut Sampler,
    span: &Span,
    part: Range<usize>,
    recipes: &[Recipe],
    stride: usize,
) -> (Totals, Traces) {
    let (first, zeros) = (span.rows.start, vec![Passes::<Lanes>::default(); sampler.channels.len()]);
    let mut totals =
        Totals { sampled: zeros.clone(), background: zeros, most_carbon: f64::NEG_INFINITY, ..Totals::default() };
    let masses = vec![vec![(span.time[part.start], 0.0)]; recipes.len()];
    let mut traces = Traces { stride, flow: Vec::new(), masses };
    for from in part.clone().step_by(stride) {
        let (to, flow_before, mut elapsed) = (part.end.min(from + stride), totals.flow(), Lanes::ZERO);
        for rows in simd::runs(from..to) {
            progress::step("Solving the chemical balance", rows.start - first, || {
                (from - first) as f64 / span.rows.len() as f64
            });
            let (is_solved, seconds) = (sampler.advance(&rows), span.weights(&rows));
            totals.add(sampler, is_solved, seconds);
            totals.watch(sampler, is_solved, rows);
            elapsed += is_solved & seconds;
        }
        if elapsed.sum() > 0.0 {
            traces
                .flow
                .push((span.time[from].midpoint(span.time[to - 1]), (totals.flow() - flow_before) / elapsed.sum()));
        }
        for (recipe, trace) in recipes.iter().zip(&mut traces.masses) {
            let (sampled, background) = totals.mass(recipe, Pass::Corrected);
            trace.push((span.time[to - 1], sampled - background));
        }
    }
    (totals, traces)
}

/// Each sample's flow, and the dilution air in it. NaN where the balance has no solution.
pub fn each_flow(sampler: &Sampler, span: &Span) -> [Vec<f64>; 2] {
    let (mut sampler, mut both) = (sampler.starting_at(span.rows.start), [Vec::new(), Vec::new()]);
    for rows in simd::runs(span.rows.clone()) {
        let (is_solved, solved) = (sampler.advance(&rows), &sampler.solved.corrected);
        for (values, lanes) in both.iter_mut().zip([solved.flow, solved.dilution_flow]) {
            values.extend(
                (0..rows.len()).map(|lane| if is_solved.holds(lane) { lanes.as_array()[lane] } else { f64::NAN }),
            );
        }
    }
    both
}
