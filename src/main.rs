#![no_main]

shell::define_main!();
