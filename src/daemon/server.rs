//! Serves `/live`, and the page if there is one.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::ws::WebSocketUpgrade;
use axum::extract::{Query, Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, lookup_host};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::crypto::ring;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tower_http::services::ServeDir;

use super::config::{Config, Tls};
use super::feed::feed;
use super::gate::Gate;
use super::hub::{Hub, log};
use crate::error::{Error, Result, quoted};

const DEFAULT_ADDRESS: &str = "127.0.0.1:8765";
const MOST_CLIENTS: usize = 32;
/// Connections that are not, or not yet, clients of `/live`.
const MOST_CONNECTIONS: usize = 256;
/// Clients have nothing to say.
const LONGEST_INCOMING: usize = 1024;
/// For a handshake, or a request's headers.
const PATIENCE: Duration = Duration::from_secs(10);

struct Shared {
    hub: Arc<Hub>,
    gate: Gate,
    places: Arc<Semaphore>,
}

pub struct Server {
    listener: TcpListener,
    tls: Option<TlsAcceptor>,
    router: Router,
}

fn acceptor(tls: &Tls) -> Result<TlsAcceptor> {
    let unusable = |path: &std::path::Path, cause: &dyn std::fmt::Display| {
        Error::new(format!("tls: cannot use {}: {cause}", path.display()))
    };
    let chain = CertificateDer::pem_file_iter(&tls.certificate)
        .and_then(Iterator::collect)
        .map_err(|cause| unusable(&tls.certificate, &cause))?;
    let key = PrivateKeyDer::from_pem_file(&tls.key).map_err(|cause| unusable(&tls.key, &cause))?;
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but it builds with a C compiler alone")]
    let config = ServerConfig::builder_with_provider(Arc::new(ring::default_provider()))
        .with_safe_default_protocol_versions()
        .and_then(|builder| builder.with_no_client_auth().with_single_cert(chain, key));
    Ok(Arc::new(config.map_err(|cause| unusable(&tls.certificate, &cause))?).into())
}

fn cannot_listen(config: &Config, cause: std::io::Error) -> Error {
    Error::new(format!("cannot listen on {}: {cause}", quoted(config.listen.as_deref().unwrap_or(DEFAULT_ADDRESS))))
}

/// All that can be checked without taking the address.
pub async fn prepare(config: &Config) -> Result<(SocketAddr, Gate, Option<TlsAcceptor>)> {
    let found = lookup_host(config.listen.as_deref().unwrap_or(DEFAULT_ADDRESS)).await;
    let first = found.and_then(|mut all| all.next().ok_or_else(|| std::io::ErrorKind::NotFound.into()));
    let address = first.map_err(|cause| cannot_listen(config, cause))?;
    let (gate, tls) = (Gate::new(config, address)?, config.tls.as_ref().map(acceptor).transpose()?);
    match config.site.as_ref().filter(|site| !site.join("index.html").is_file()) {
        Some(site) => Err(Error::new(format!("the site {} has no index.html", site.display()))),
        None => Ok((address, gate, tls)),
    }
}

impl Server {
    pub async fn bind(config: &Config, hub: Arc<Hub>) -> Result<Self> {
        let ((address, gate, tls), refuse) = (prepare(config).await?, |cause| cannot_listen(config, cause));
        let mut router = Router::new().route("/live", get(live));
        if let Some(site) = &config.site {
            router = router.fallback_service(ServeDir::new(site).precompressed_br().precompressed_gzip());
        }
        let listener = TcpListener::bind(address).await.map_err(refuse)?;
        let (address, scheme) = (listener.local_addr().map_err(refuse)?, gate.scheme);
        log(&format!("live values at {}://{address}/live", scheme.replace("http", "ws")));
        if config.site.is_some() {
            log(&format!("the page at {scheme}://{address}/"));
        }
        if tls.is_none() && !address.ip().is_loopback() {
            log("without [tls], the token crosses the network unencrypted and a tablet cannot keep the page offline");
        }
        let shared = Arc::new(Shared { hub, gate, places: Arc::new(Semaphore::new(MOST_CLIENTS)) });
        Ok(Self {
            listener,
            tls,
            router: router.layer(middleware::from_fn_with_state(shared.clone(), guard)).with_state(shared),
        })
    }

    pub async fn serve(self) {
        let places = Arc::new(Semaphore::new(MOST_CONNECTIONS));
        while let Ok(place) = places.clone().acquire_owned().await {
            let Ok((stream, _)) = self.listener.accept().await else {
                // Out of file handles, most likely, which passes.
                sleep(Duration::from_millis(100)).await;
                continue;
            };
            let (tls, router, _) = (self.tls.clone(), self.router.clone(), stream.set_nodelay(true));
            tokio::spawn(async move {
                match tls {
                    None => converse(stream, router).await,
                    Some(tls) => {
                        if let Ok(Ok(stream)) = timeout(PATIENCE, tls.accept(stream)).await {
                            converse(stream, router).await;
                        }
                    }
                }
                drop(place);
            });
        }
    }
}

async fn converse(stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static, router: Router) {
    let mut http = hyper::server::conn::http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(PATIENCE);
    // A connection that fails concerns only its own client.
    let _ = http.serve_connection(TokioIo::new(stream), TowerToHyperService::new(router)).with_upgrades().await;
}

async fn guard(State(shared): State<Arc<Shared>>, request: Request, next: Next) -> Response {
    if let Err(refusal) = shared.gate.check_host(request.headers()) {
        return refusal.into_response();
    }
    let mut response = next.run(request).await;
    // The service worker keeps the copies, and must see a new version when there is one.
    response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-cache"));
    response
}

async fn live(
    State(shared): State<Arc<Shared>>,
    Query(query): Query<HashMap<String, String>>,
    headers: HeaderMap,
    upgrade: WebSocketUpgrade,
) -> Response {
    if let Err(refusal) = shared.gate.check_client(&headers, query.get("token").map(String::as_str)) {
        return refusal.into_response();
    }
    let Ok(place) = shared.places.clone().try_acquire_owned() else {
        return (StatusCode::SERVICE_UNAVAILABLE, format!("The daemon has its limit of {MOST_CLIENTS} clients.\n"))
            .into_response();
    };
    // Before the handshake is answered, so that a client misses nothing from the moment that it is connected.
    let (hello, messages) = shared.hub.subscribe();
    upgrade.max_message_size(LONGEST_INCOMING).max_frame_size(LONGEST_INCOMING).on_upgrade(async move |socket| {
        feed(socket, hello, messages).await;
        drop(place);
    })
}
