//! TLS, verified against the system's roots.

use std::sync::Arc;

use rustls::pki_types::ServerName;
use rustls::{ClientConfig, RootCertStore};
use tokio::net::TcpStream;
use tokio::sync::OnceCell;
use tokio_rustls::TlsConnector;
use url::Url;

use super::{Connection, NetError, authority};

pub async fn secure(url: &Url, tcp: TcpStream) -> Result<Box<dyn Connection>, NetError> {
    static CONNECTOR: OnceCell<TlsConnector> = OnceCell::const_new();
    let failed =
        |error: &(dyn std::error::Error + 'static)| NetError::new(format_args!("TLS to {}", authority(url)), error);
    // Reading the roots takes milliseconds, which other feeds should not wait for.
    let load = || async { tokio::task::spawn_blocking(connector).await.map_err(|error| failed(&error))? };
    let connector = CONNECTOR.get_or_try_init(load).await?;
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']).to_owned();
    let name = ServerName::try_from(host).map_err(|error| failed(&error))?;
    Ok(Box::new(connector.connect(name, tcp).await.map_err(|error| failed(&error))?))
}

fn connector() -> Result<TlsConnector, NetError> {
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
    if roots.is_empty() {
        return Err(NetError("no root certificates found; install ca-certificates or set SSL_CERT_FILE".into()));
    }
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but it is small and needs no build tools")]
    let builder = ClientConfig::builder_with_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let builder = builder.with_safe_default_protocol_versions().map_err(|error| NetError::new("TLS", &error))?;
    Ok(Arc::new(builder.with_root_certificates(roots).with_no_client_auth()).into())
}
