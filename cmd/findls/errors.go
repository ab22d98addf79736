package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"findls/internal/fault"
)

// flagOfField gives the flag that fills each field of a request.
var flagOfField = map[string]string{
	"query.ignoreAccents": "--ignore-accents",
	"query.typos":         "--typos",
	"query.loose":         "--loose",
	"query.algorithm":     "--algorithm",
	"query.overlapping":   "--overlapping",
	"order":               "--sort",
	"replacement":         "--replace",
}

// inTermsOfFlags rewords an error that names a field of a request, to name the flag.
func (o *findOptions) inTermsOfFlags(err error) error {
	if _, ok := errors.AsType[*fault.LimitError](err); ok {
		return o.limitInTermsOfFlags(err)
	}
	invalid, ok := errors.AsType[*fault.InvalidError](err)
	if !ok {
		return err
	}
	for i, condition := range o.conditions {
		if strings.HasPrefix(invalid.Field, fmt.Sprintf("query.conditions.%d.", i)) {
			return fmt.Errorf("--%s %q: %s", condition.flag, condition.pattern, invalid.Problem)
		}
	}
	flag := flagOfField[invalid.Field]
	switch {
	case invalid.Field == "scope.include" || invalid.Field == "scope.exclude":
		return fmt.Errorf("%s: %s", o.flagOfBadGlob(invalid.Problem), invalid.Problem)
	case flag == "":
		return err
	case flag == "--algorithm" || flag == "--overlapping": // released versions print these messages, so text may only be added at the end
		return fmt.Errorf("%w; see %s", err, flag)
	}
	return fmt.Errorf("%s: %s", flag, invalid.Problem)
}

// limitInTermsOfFlags names the flag of a condition whose pattern is past a limit.
func (o *findOptions) limitInTermsOfFlags(err error) error {
	for i, condition := range o.conditions {
		if problem, ok := strings.CutPrefix(err.Error(), fmt.Sprintf("query.conditions.%d.query.pattern: ", i)); ok {
			return fmt.Errorf("--%s %.80q: %s", condition.flag, condition.pattern, problem)
		}
	}
	return err
}

// flagOfBadGlob returns the flag that gave the glob which a problem quotes.
func (o *findOptions) flagOfBadGlob(problem string) string {
	for _, g := range slices.Concat(o.command.Include, o.command.Exclude) {
		if g.IgnoreCase && strings.HasPrefix(problem, fmt.Sprintf("%q", g.Pattern)) {
			return "--iglob"
		}
	}
	return "-g, --glob"
}
