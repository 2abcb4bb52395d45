package adaptive

import "strings"

// Better is the one line for whoever has named no model. What to do about it depends on where it is said.
const Better = "This is the classic model. The adaptive model has forecast real stocks better."

// Unnamed reports whether nobody has chosen: no model is named, and no part is switched on.
func (c Choice) Unnamed() bool { return c.Model == "" && !c.Any() }

// Under returns the choice after another has overridden it. A model that the other names
// replaces the whole choice, and the other's switches are then made.
func (c Choice) Under(other Choice) Choice {
	if other.Model != "" {
		c = Choice{Model: other.Model}
	}
	for _, part := range other.With {
		c = c.Switch(part, true)
	}
	for _, part := range other.Without {
		c = c.Switch(part, false)
	}
	return c
}

// Describe names the model and its switches, as in "adaptive without q-drift".
func (c Choice) Describe() string {
	c = Choice{}.Under(c)
	switch {
	case len(c.With) > 0:
		return string(c.Name()) + " with " + Join(c.With)
	case len(c.Without) > 0:
		return string(c.Name()) + " without " + Join(c.Without)
	}
	return string(c.Name())
}

// Split reads a list of parts, with commas, semicolons or spaces between them. It checks nothing.
func Split(list string) (parts []Part) {
	between := func(r rune) bool { return strings.ContainsRune(",; \t", r) }
	for _, word := range strings.FieldsFunc(strings.ToLower(list), between) {
		parts = append(parts, Part(word))
	}
	return parts
}

// Join writes a list of parts that Split reads.
func Join(parts []Part) string {
	words := make([]string, len(parts))
	for i, part := range parts {
		words[i] = string(part)
	}
	return strings.Join(words, ", ")
}
