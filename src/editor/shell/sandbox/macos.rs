//! The application menu of macOS.

use objc2::MainThreadMarker;
use objc2_app_kit::NSApplication;

/// The Quit item that winit adds ends the process, with no way to ask about unsaved
/// work. Without it, Cmd+Q reaches the window as a key, and quits as the File menu does.
///
/// This must run on the main thread, once the event loop has started.
pub(super) fn remove_quit_item() -> Option<()> {
    let application = NSApplication::sharedApplication(MainThreadMarker::new()?);
    let menu = application.mainMenu()?.itemAtIndex(0)?.submenu()?;
    let quit = (0..menu.numberOfItems())
        .filter_map(|index| menu.itemAtIndex(index))
        .find(|item| item.keyEquivalent().to_string() == "q")?;
    menu.removeItem(&quit);
    Some(())
}
