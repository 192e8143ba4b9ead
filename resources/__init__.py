"""Icons, samples and translations; installed as `nestgui.resources`."""
