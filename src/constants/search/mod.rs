mod approx;
mod gap;
mod modes;
mod projection;
mod spaces;

#[cfg(test)]
mod lab {
    use super::{approx, gap, modes, spaces};
    use crate::constants::check::{self, *};
    use crate::constants::Constant;
    use crate::arith::*;
    #[test]
    fn lab() {
        let var = |n: &str| std::env::var(n).unwrap();
        let level: f64 = var("LEVEL").parse().unwrap();
        for shape in var("SHAPES").split(' ') {
            let (a, t) = shape.split_once(',').unwrap();
            let (a, t): (f64, f64) = (a.parse().unwrap(), t.parse::<f64>().unwrap().to_radians());
            let c2 = 1.0 + a * a - 2.0 * a * t.cos();
            let frame = if shape == "1,90" { Frame::at(-0.5, 0.5) } else { Frame::at(-(a * a - a * t.cos()) / c2, a * t.sin() / c2) };
            print!("{shape:12}");
            let mut times = [0.0; 4];
            for name in var("CS").split(',') {
                let constant: Constant = name.parse().unwrap();
                let problem = Problem::of(constant, [Side::Right, Side::Left, Side::Base]).unwrap();
                let mut clock = std::time::Instant::now();
                let mut lap = |k: usize| { times[k] += clock.elapsed().as_secs_f64(); clock = std::time::Instant::now(); };
                let outline = gap::Outline::new::<f64>(problem, &frame, 4).unwrap();
                let Some(m) = outline.modes_before_drop(0.85, 4) else { print!(" {name}:nogap"); continue };
                lap(0);
                let sep = check::separation(problem, &frame, &outline.gap(m)).unwrap();
                lap(1);
                let sp = if std::env::var("POLY").is_ok() { spaces::polynomial(problem, level as usize) } else { spaces::graded(problem, &frame, level) };
                let acc = 10f64.powf(-level * if std::env::var("POLY").is_ok() { 1.8 } else { 1.0 } - 2.0);
                let modes = if std::env::var("DD").is_ok() { modes::find::<approx::DoubleDouble>(problem, &frame, &outline, m, sp, acc) } else { modes::find::<f64>(problem, &frame, &outline, m, sp, acc) }.unwrap();
                lap(2);
                match check::eigenvalue_beyond(problem, &frame, &modes, sep, level as u32) {
                    Ok(t) => { let w = ((-t.clone() + &t) / &t).range().hi();
                        if std::env::var("V").is_ok() { print!(" {:.10}", t.range().lo().sqrt() * c2.sqrt().powi(constant.power())); }
                        print!(" {name}:{:.1}/{m}", -w.log10()) }
                    Err(_) => print!(" {name}:fail"),
                }
                lap(3);
            }
            println!("  ms {:.0?}", times.map(|t| t * 1e3));
        }
    }
}
