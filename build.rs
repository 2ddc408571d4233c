//! Gives the Windows program its icon and version.

fn main() -> std::io::Result<()> {
    const ICON: &str = "assets/icon.ico";
    println!("cargo::rerun-if-changed={ICON}");
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some() {
        let mut resource = winresource::WindowsResource::new();
        resource
            .set_icon(ICON)
            .set("ProductName", "Sunset Blocks")
            .set("FileDescription", "Sunset Blocks")
            .compile()?;
    }
    Ok(())
}
