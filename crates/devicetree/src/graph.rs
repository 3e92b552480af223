//! The port graph: `ports`, `port`, `endpoint` and `remote-endpoint`.

use crate::tree::{NodeId, Tree};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Endpoint {
    pub node: NodeId,
    pub port: NodeId,
    /// The port's `reg`, or 0 if it has none. `None` if `reg` is unknown.
    pub port_index: Option<u32>,
    /// The node that owns the port. `None` if it is outside the input.
    pub device: Option<NodeId>,
}

impl Tree {
    /// Lists the endpoints of `device`, in tree order.
    pub fn list_endpoints(&self, device: NodeId) -> Vec<Endpoint> {
        let container = self.find_child(device, "ports").unwrap_or(device);
        self.iter_children(container)
            .filter(|&port| self[port].get_base_name() == "port")
            .flat_map(|port| self.iter_children(port))
            .filter(|&node| self[node].get_base_name().starts_with("endpoint"))
            .filter_map(|node| self.get_endpoint(node))
            .collect()
    }

    /// Follows `remote-endpoint`. Returns `None` if it is absent or its port is outside the input.
    pub fn find_remote_endpoint(&self, endpoint: NodeId) -> Option<Endpoint> {
        self.get_endpoint(self.resolve_property(endpoint, "remote-endpoint")?)
    }

    /// Describes `node` as an endpoint. Returns `None` if it has no parent.
    pub fn get_endpoint(&self, node: NodeId) -> Option<Endpoint> {
        let port = self[node].get_parent()?;
        let mut owners = self.iter_ancestors(port).skip(1);
        Some(Endpoint {
            node,
            port,
            port_index: self[port]
                .get_value("reg")
                .map_or(Some(0), |reg| reg.get_u32(0)),
            device: owners.find(|&id| self[id].name != "ports"),
        })
    }
}
