//! The amount of water in an ideal gas, 1065.645.

use super::messages::{in_celsius, in_kpa};
use super::regression::polynomial_at;
use crate::error::{Error, Result};
use crate::units::{Pressure, Temperature, si, within};

const TRIPLE_POINT: f64 = 273.16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Surface {
    /// Super-cooled below 0 °C.
    Water,
    Ice,
}

/// Eq. 1065.645-1 over water from −50 to 100 °C, or Eq. 1065.645-2 over ice from −100 to 0 °C.
pub fn vapor_pressure(saturation: Temperature, over: Surface) -> Result<Pressure> {
    let (low, high, equation) = match over {
        Surface::Water => (223.15, 373.15, "over water (Eq. 1065.645-1)"),
        Surface::Ice => (173.15, 273.15, "over ice (Eq. 1065.645-2)"),
    };
    if !within(saturation.value, low, high) {
        let [low, high, found] = [si(low), si(high), saturation].map(in_celsius);
        return Err(Error::new(format!("must be from {low} to {high} {equation}, but found {found}")));
    }
    let ratio = saturation.value / TRIPLE_POINT;
    let log_kpa = match over {
        Surface::Water => {
            10.79574 * (1.0 - 1.0 / ratio) - 5.02800 * ratio.log10()
                + 1.50475e-4 * (1.0 - 10_f64.powf(-8.2969 * (ratio - 1.0)))
                + 0.42873e-3 * (10_f64.powf(4.76955 * (1.0 - 1.0 / ratio)) - 1.0)
        }
        Surface::Ice => -9.096853 * (1.0 / ratio - 1.0) - 3.566506 * (1.0 / ratio).log10() + 0.876812 * (1.0 - ratio),
    } - 0.2138602;
    Ok(si(1e3 * 10_f64.powf(log_kpa)))
}

/// Eq. 1065.645-3, and with the vapor pressure scaled by relative humidity, Eq. 1065.645-4.
pub fn water_fraction(vapor: Pressure, absolute: Pressure) -> Result<f64> {
    if vapor > absolute {
        let (vapor, absolute) = (in_kpa(vapor), in_kpa(absolute));
        return Err(Error::about("p_abs", format!("must be at least the water's {vapor}, but found {absolute}")));
    }
    Ok((vapor / absolute).value)
}

/// The dewpoint over water, Eq. 1065.645-5. `None` below −100 °C, where its source's fit ends.
pub fn dewpoint(vapor: Pressure) -> Option<Temperature> {
    /// Over super-cooled water at −100 °C, rounded down.
    const LOWEST_PA: f64 = 0.003;
    let ln = vapor.value.ln();
    let above = polynomial_at(&[2.079_823_3e2, -2.015_602_8e1, 4.677_892_5e-1, -9.228_806_7e-6], ln);
    let below = polynomial_at(&[1.0, -1.331_966_9e-1, 5.657_751_8e-3, -7.517_286_5e-5], ln);
    (vapor.value >= LOWEST_PA && above / below >= 173.15).then(|| si(above / below))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_equations_meet_at_the_triple_point_pressure() {
        // Goff's value is 0.61114 kPa at 0.01 °C; the two curves are 0.01 K short of meeting at 0 °C.
        let [water, ice] = [Surface::Water, Surface::Ice].map(|over| vapor_pressure(si(273.15), over).unwrap().value);
        assert!((water - 610.7).abs() < 0.1 && (ice - water).abs() < 0.1);
        assert!((vapor_pressure(si(373.15), Surface::Water).unwrap().value - 101_325.0).abs() < 1.0);
    }

    #[test]
    fn each_range_is_enforced_at_both_ends() {
        for (over, low, high) in [(Surface::Water, -50.0, 100.0), (Surface::Ice, -100.0, 0.0)] {
            let allowed = |celsius: f64| vapor_pressure(si(celsius + 273.15), over).is_ok();
            assert!(allowed(low) && allowed(high) && !allowed(low - 0.001) && !allowed(high + 0.001));
        }
    }

    #[test]
    fn the_dewpoint_equation_undoes_the_vapor_pressure_equation() {
        // They rest on different temperature scales and fits, which differ most in super-cooled water.
        for celsius in -50..=100 {
            let kelvin = f64::from(celsius) + 273.15;
            let back = dewpoint(vapor_pressure(si(kelvin), Surface::Water).unwrap()).unwrap();
            assert!((back.value - kelvin).abs() < 0.15, "{celsius} °C came back as {} K", back.value);
        }
        assert_eq!(dewpoint(si(0.0)), None);
    }
}
