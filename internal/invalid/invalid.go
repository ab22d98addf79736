// Package invalid is the error for a request that is wrong in itself.
package invalid

import "fmt"

// An Error names the field of a request that is wrong, and says how.
type Error struct{ Field, Problem string }

func (e *Error) Error() string { return e.Field + ": " + e.Problem }

// Field returns an *Error with a formatted problem.
func Field(field, format string, args ...any) error {
	return &Error{field, fmt.Sprintf(format, args...)}
}
