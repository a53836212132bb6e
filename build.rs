//! Links the binary so that it starts quickly, however it is installed. Most of
//! a shell's start-up is page faults; `docs/performance.md` has the figures.

use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=startup.ld");
    let is = |variable: &str, value: &str| {
        env::var(variable).is_ok_and(|found| found == value)
    };
    let is_static = env::var("CARGO_CFG_TARGET_FEATURE")
        .is_ok_and(|features| features.contains("crt-static"));
    if !is("CARGO_CFG_TARGET_OS", "linux")
        || !is("CARGO_CFG_TARGET_ENV", "gnu")
        || !is("PROFILE", "release")
        || is_static
    {
        return Ok(());
    }
    // With the unwinder linked in, libgcc_s need not be loaded.
    println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
    // At a fixed address there are no pages to relocate.
    println!("cargo::rustc-link-arg-bins=-no-pie");
    // Cargo remembers this path even after the sources have moved.
    let script = format!("{}/startup.ld", env::var("OUT_DIR")?);
    fs::write(&script, include_str!("startup.ld"))?;
    println!("cargo::rustc-link-arg-bins=-T{script}");
    Ok(())
}
