package cli

// Windows has no such flags.
const (
	openNoFollow = 0
	openNoWait   = 0
)
