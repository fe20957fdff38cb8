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
    check_adapter()?;
    Ok(display)
}

/// Returns a connection to the X server.
#[cfg(target_os = "linux")]
fn check_x11() -> Result<impl Sized, String> {
    let display = std::env::var("DISPLAY").unwrap_or_default();
    if display.is_empty() {
        return Err(String::from(
            "there is no display (DISPLAY is not set; \
             on Wayland the window needs XWayland)",
        ));
    }
    check_x11_libraries()?;
    x11rb::connect(None)
        .map_err(|error| format!("the display {display:?} does not answer ({error})"))
}

/// Tries to load the libraries that winit loads as it starts.
#[cfg(target_os = "linux")]
fn check_x11_libraries() -> Result<(), String> {
    use x11_dl::{xcursor::Xcursor, xinput2::XInput2, xlib::Xlib, xlib_xcb::Xlib_xcb};

    let has_xkb = xkbcommon_dl::xkbcommon_option().is_some();
    let has_xkb_x11 = xkbcommon_dl::x11::xkbcommon_x11_option().is_some();
    // Each library, its Debian package, and whether it loads.
    let libraries = [
        ("libX11", "libx11-6", Xlib::open().is_ok()),
        ("libX11-xcb", "libx11-xcb1", Xlib_xcb::open().is_ok()),
        ("libXcursor", "libxcursor1", Xcursor::open().is_ok()),
        ("libXi", "libxi6", XInput2::open().is_ok()),
        ("libxkbcommon", "libxkbcommon0", has_xkb),
        ("libxkbcommon-x11", "libxkbcommon-x11-0", has_xkb_x11),
    ];
    let mut names = Vec::new();
    let mut packages = Vec::new();
    for (name, package, is_found) in libraries {
        if !is_found {
            names.push(name);
            packages.push(package);
        }
    }
    if names.is_empty() {
        return Ok(());
    }
    Err(format!(
        "a system library is missing: {} (on Debian or Ubuntu, install {})",
        names.join(", "),
        packages.join(" ")
    ))
}

fn check_adapter() -> Result<(), String> {
    let backends = WgpuSettings::default().backends.unwrap_or_default();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    if bevy::tasks::block_on(instance.enumerate_adapters(backends)).is_empty() {
        return Err(String::from(
            "there is no graphics adapter for Vulkan, Metal or DirectX 12 \
             (on Debian or Ubuntu, libvulkan1 and mesa-vulkan-drivers \
             bring one that needs no GPU)",
        ));
    }
    Ok(())
}
