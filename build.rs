//! Gives the Windows program its icon and version, and the browser's the 8 MB of stack that a desktop has.

fn main() -> std::io::Result<()> {
    const ICON: &str = "assets/icon.ico";
    // `scripts/check-systems` sets this, since it runs where Windows' resource compiler is not installed.
    const CHECK_ONLY: &str = "SUNSET_BLOCKS_CHECK_ONLY";
    println!("cargo::rerun-if-changed={ICON}");
    println!("cargo::rerun-if-env-changed={CHECK_ONLY}");
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg-bins=-zstack-size={}", 8 << 20);
    }
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some() && std::env::var_os(CHECK_ONLY).is_none() {
        let mut resource = winresource::WindowsResource::new();
        resource
            .set_icon(ICON)
            .set("ProductName", "Sunset Blocks")
            .set("FileDescription", "Sunset Blocks")
            .compile()?;
    }
    Ok(())
}
