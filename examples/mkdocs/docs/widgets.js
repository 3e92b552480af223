// Run `./dev serve` first. For your own site, name the host of your dist/.
import("http://127.0.0.1:8080/embed.js");
