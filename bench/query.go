package main

// A query is the member of that name in the params of findls/find.
type query struct {
	Pattern   string   `json:"pattern"`
	Regex     bool     `json:"regex,omitempty"`
	Case      string   `json:"case,omitempty"`
	WholeWord bool     `json:"wholeWord,omitempty"`
	Within    []string `json:"within,omitempty"`
}

// String returns the query's label in a table.
func (q query) String() string {
	if q.Case != "" {
		return code(q.Pattern) + " ignoring case"
	}
	return code(q.Pattern)
}

func literals(patterns ...string) (queries []query) {
	for _, pattern := range patterns {
		queries = append(queries, query{Pattern: pattern})
	}
	return queries
}

func regexes(patterns ...string) (queries []query) {
	for _, pattern := range patterns {
		queries = append(queries, query{Pattern: pattern, Regex: true})
	}
	return queries
}
