package workspace

func (w *Workspace) address() string {
	if h, ok := w.host.(interface{ Address() string }); ok {
		return h.Address()
	}
	return ""
}

func (w *Workspace) tabNote() string {
	if h, ok := w.host.(interface{ TabNote() string }); ok {
		return h.TabNote()
	}
	return ""
}

func (w *Workspace) setTabNote(note string) {
	if h, ok := w.host.(interface{ SetTabNote(string) }); ok {
		h.SetTabNote(note)
	}
}
