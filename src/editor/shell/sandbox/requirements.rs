//! What a window needs of the machine. Bevy panics without it, so it is checked first.

use bevy::render::settings::WgpuSettings;

/// Says what is missing, and how to get it. Keep what it returns while the window
/// opens: a bare X server resets when its last client leaves, and refuses new ones
/// meanwhile.
pub(super) fn check() -> Result<impl Sized, String> {
    #[cfg(target_os = "linux")]
    let display = check_x11()?;
    #[cfg(not(target_os = "linux"))]
    let display = ();
    check_adapter().map(|()| display)
}

#[cfg(target_os = "linux")]
fn check_x11() -> Result<impl Sized, String> {
    let display = std::env::var("DISPLAY")
        .ok()
        .filter(|display| !display.is_empty());
    let display = display
        .ok_or("there is no display (DISPLAY is not set; on Wayland the window needs XWayland)")?;
    // The libraries that winit loads as it starts, with their Debian packages.
    let libraries = [
        ("libX11", "libx11-6", x11_dl::xlib::Xlib::open().is_ok()),
        (
            "libX11-xcb",
            "libx11-xcb1",
            x11_dl::xlib_xcb::Xlib_xcb::open().is_ok(),
        ),
        (
            "libXcursor",
            "libxcursor1",
            x11_dl::xcursor::Xcursor::open().is_ok(),
        ),
        ("libXi", "libxi6", x11_dl::xinput2::XInput2::open().is_ok()),
        (
            "libxkbcommon",
            "libxkbcommon0",
            xkbcommon_dl::xkbcommon_option().is_some(),
        ),
        (
            "libxkbcommon-x11",
            "libxkbcommon-x11-0",
            xkbcommon_dl::x11::xkbcommon_x11_option().is_some(),
        ),
    ];
    let (names, packages): (Vec<_>, Vec<_>) = libraries
        .iter()
        .filter(|(.., found)| !found)
        .map(|&(name, package, _)| (name, package))
        .unzip();
    if !names.is_empty() {
        return Err(format!(
            "a system library is missing: {} (on Debian or Ubuntu, install {})",
            names.join(", "),
            packages.join(" ")
        ));
    }
    x11rb::connect(None)
        .map_err(|error| format!("the display {display:?} does not answer ({error})"))
}

fn check_adapter() -> Result<(), String> {
    let backends = WgpuSettings::default().backends.unwrap_or_default();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    if bevy::tasks::block_on(instance.enumerate_adapters(backends)).is_empty() {
        return Err(
            "there is no graphics adapter for Vulkan, Metal or DirectX 12 \
            (on Debian or Ubuntu, libvulkan1 and mesa-vulkan-drivers bring one that needs no GPU)"
                .into(),
        );
    }
    Ok(())
}
