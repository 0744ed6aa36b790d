package plugin

import (
	"fmt"
	"time"

	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/health/grpc_health_v1"
)

// beats is the number of parts that the patience is counted in. Counting, unlike
// a deadline, does not blame the plugin for time that the host spent suspended.
const beats = 10

// watch ends a plugin that is waited for and gives no sign of life.
func (c *client) watch(patience time.Duration) {
	for c.pause(patience / beats) {
		if c.waiting.Load() == 0 {
			c.silence.Store(0)
		} else if c.silence.Add(1) > beats {
			c.end(fmt.Errorf("gave no sign of life for %v", patience))
		}
	}
}

// probe asks for signs of life. Any answer is one, even an error.
func (c *client) probe(conn *grpc.ClientConn, patience time.Duration) {
	health := grpc_health_v1.NewHealthClient(conn)
	for c.silence.Store(0); c.pause(patience / beats); c.silence.Store(0) {
		_, _ = health.Check(c.life, &grpc_health_v1.HealthCheckRequest{Service: goplugin.GRPCServiceName})
	}
}

// pause reports whether the plugin is still running after a while.
func (c *client) pause(while time.Duration) bool {
	select {
	case <-c.life.Done():
		return false
	case <-time.After(while):
		return true
	}
}
