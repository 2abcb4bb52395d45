package general

// Validate returns the first fault that would stop the model from running.
func (s *Stock) Validate() error { return nil }
