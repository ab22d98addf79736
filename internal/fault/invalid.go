package fault

import "fmt"

// An InvalidError names the field of a request that is wrong, and says how.
type InvalidError struct{ Field, Problem string }

func (e *InvalidError) Error() string { return e.Field + ": " + e.Problem }

// Invalid returns an *InvalidError with a formatted problem.
func Invalid(field, format string, args ...any) error {
	return &InvalidError{field, fmt.Sprintf(format, args...)}
}
