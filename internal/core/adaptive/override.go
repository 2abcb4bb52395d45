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

// Plain lists the parts that are on, and names no model. It is the same for choices that give the same fit.
func (c Choice) Plain() (plain Choice) {
	for _, part := range Parts {
		if c.Has(part) {
			plain.With = append(plain.With, part)
		}
	}
	return plain
}

// IsJust reports whether the choice is a model with none of its parts switched.
func (c Choice) IsJust(model Model) bool { return c.Name() == model && c.switches() == "" }

// Describe names the model and its switches, as in "adaptive without q-drift".
func (c Choice) Describe() string { return string(c.Name()) + c.switches() }

// Phrase is Describe for a sentence: "the adaptive model without q-drift".
func (c Choice) Phrase() string { return "the " + string(c.Name()) + " model" + c.switches() }

func (c Choice) switches() string {
	switch c = (Choice{}).Under(c); {
	case len(c.With) > 0:
		return " with " + Join(c.With)
	case len(c.Without) > 0:
		return " without " + Join(c.Without)
	}
	return ""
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
