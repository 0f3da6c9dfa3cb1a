//! Marine compression-ignition engines: Categories 1 and 2 from model year 2018, 1042.101, and Category 3, 1042.104.

use super::set::{Cap, Fuel, PER_KILOWATT_HOUR, Part, Pollutant, Standards, tenths, whole};
use crate::error::{Error, Result};
use crate::units::{at_most, within};

#[derive(Clone, Copy)]
pub enum Service {
    Commercial { cylinders: f64 },
    Recreational,
}

/// In kW/L. The slowest engines of Category 2 have a little more.
const LEAST_USUAL_DENSITY: f64 = 7.0;

/// NOx + HC, and PM.
type Tier3 = (&'static str, &'static str);

/// Tables 1 and 2, without the rows of Category 2 from 2000 kW, which Tier 4 has replaced.
fn tier_3(kilowatts: u32, decilitres: u32, is_dense: bool) -> Tier3 {
    let pm = if kilowatts < 600 { "0.10" } else { "0.11" };
    match (decilitres, is_dense) {
        (0..9, _) if kilowatts < 19 => ("7.5", "0.40"),
        (0..9, _) if kilowatts < 75 => ("4.7", "0.30"),
        (0..9, false) => ("5.4", "0.14"),
        (9..12, false) => ("5.4", "0.12"),
        (12..35, false) => ("5.6", pm),
        (35..70, false) => ("5.8", pm),
        (0..9, true) => ("5.8", "0.15"),
        (9..12, true) => ("5.8", "0.14"),
        (12..35, true) => ("5.8", "0.12"),
        (35..70, true) => ("5.8", "0.11"),
        (70..150, _) => ("6.2", "0.14"),
        (150..200, _) => ("7.0", "0.34"),
        (200..250, _) => ("9.8", "0.27"),
        (250.., _) => ("11.0", "0.27"),
    }
}

/// `litres` is the displacement of one cylinder. It is cut to 0.1 L, and power and power density are rounded, 1042.140.
pub fn categories_1_and_2(power: f64, litres: f64, service: Service, fuel: Fuel) -> Result<Standards> {
    let (kilowatts, nearest) = (whole(power)? as u32, (litres * 10.0).round());
    let decilitres = if at_most(nearest, litres * 10.0) { nearest } else { nearest - 1.0 } as u32;
    let refuse = |message: &str| Err(Error::new(message));
    let (nox_hc, pm) = match service {
        _ if decilitres >= 300 => return refuse("is 30 L or more, which makes the engine one of Category 3"),
        Service::Commercial { cylinders } => tier_3(kilowatts, decilitres, whole(power / litres / cylinders)? > 35.0),
        // 1042.101(a)(5).
        Service::Recreational if kilowatts >= 3700 => tier_3(kilowatts, 35, true),
        Service::Recreational if decilitres >= 70 => {
            return refuse("is 7 L or more, which is Category 2; choose the standards of commercial engines");
        }
        Service::Recreational if kilowatts < 75 && decilitres >= 9 => {
            return refuse(
                "is 0.9 L or more, and Table 1 of 1042.101 has no such recreational engine under 75 kW; type its standards",
            );
        }
        Service::Recreational => tier_3(kilowatts, decilitres, true),
    };
    let (co, commercial_life) = match kilowatts {
        0..8 => ("8.0", 3000.0),
        8..19 => ("6.6", 3000.0),
        19..37 => ("5.5", 5000.0),
        _ => ("5.0", 10_000.0),
    };
    let is_commercial = matches!(service, Service::Commercial { .. });
    let mut set =
        Standards::new(Part::Part1042, "1042.101(a)", PER_KILOWATT_HOUR).since(2018).lasting(match is_commercial {
            true if decilitres >= 70 => 20_000.0,
            true => commercial_life,
            false => 1000.0,
        });
    if matches!(service, Service::Commercial { cylinders } if power / litres / cylinders < LEAST_USUAL_DENSITY) {
        set.doubt = Some("The power density is under 7 kW/L; check that the displacement is that of one cylinder.");
    }
    let set = if is_commercial && kilowatts >= 600 {
        let (nox_cap, pm_cap) = match kilowatts {
            0..2000 => (Cap::At(nox_hc), Cap::At(pm)),
            2000..3700 => (Cap::At("7.0"), Cap::At("0.34")),
            _ => (Cap::Unread, Cap::Unread),
        };
        set.of_row("Tier 4")
            .with(Pollutant::Nox, "1.8", nox_cap)
            .with(fuel.hydrocarbons(Pollutant::Nmhce, Pollutant::Nmhc), "0.19", Cap::NoFel)
            .with(Pollutant::Pm, if kilowatts <= 3700 { "0.04" } else { "0.06" }, pm_cap)
    } else {
        let sum = fuel.hydrocarbons(Pollutant::Thce, Pollutant::Thc).with_nox();
        set.of_row("Tier 3").with(sum, nox_hc, Cap::Unread).with(Pollutant::Pm, pm, Cap::Unread)
    };
    Ok(set.with(Pollutant::Co, co, Cap::NoFel))
}

/// 1042.104(a), by the maximum in-use speed in r/min.
pub fn category_3(tier: u8, speed: f64, model_year: Option<f64>, fuel: Fuel) -> Result<Standards> {
    let (row, slow, factor, exponent, fast) = match tier {
        1 => ("Tier 1", 17.0, 45.0, -0.20, 9.8),
        2 => ("Tier 2", 14.4, 44.0, -0.23, 7.7),
        3 => ("Tier 3", 3.4, 9.0, -0.20, 2.0),
        _ => return Err(Error::new("must be 1, 2 or 3 for Category 3")),
    };
    let nox = match speed {
        _ if within(speed, 130.0, 2000.0) => factor * speed.powf(exponent),
        ..130.0 => slow,
        _ => fast,
    };
    let set = Standards::new(Part::Part1042, "1042.104(a)", PER_KILOWATT_HOUR).of_row(row).lasting(10_000.0);
    let mut set = set.with(Pollutant::Nox, &tenths(nox)?, Cap::NoFel);
    if tier == 2 && model_year.is_some_and(|year| year > 2015.0) {
        set.doubt =
            Some("After model year 2015, Tier 2 is only for an engine with its Tier 3 controls off, 1042.115(g).");
    }
    Ok(match tier {
        1 => set.until(2010),
        _ => set.with(fuel.total_hydrocarbons(), "2.0", Cap::NoFel).with(Pollutant::Co, "5.0", Cap::NoFel),
    })
}
