namespace BibConv.Xslt;

/// <summary>
/// The Java side of <see cref="SaxonProcess"/>. Java compiles it at each start against the Saxon that is installed, so one source
/// serves several versions and no binary is shipped.
/// </summary>
internal static class SaxonDriver
{
    /// <summary>
    /// A packet is a number, a count, and that many fields, each a length and its bytes; integers are big-endian. An answer bears the
    /// number of its request, and starts with <c>ok</c>, <c>failed</c> or <c>fatal</c>.
    /// </summary>
    public const string Source = """
        import java.io.*;
        import java.net.*;
        import java.util.*;
        import java.util.concurrent.*;
        import javax.xml.transform.ErrorListener;
        import javax.xml.transform.SourceLocator;
        import javax.xml.transform.TransformerException;
        import javax.xml.transform.stream.StreamSource;
        import net.sf.saxon.s9api.*;
        import net.sf.saxon.trans.XPathException;
        import static java.nio.charset.StandardCharsets.UTF_8;

        public class Driver {
            static final DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
            static final Map<String, XsltExecutable> sheets = new ConcurrentHashMap<>();
            static final Map<String, Properties> outputs = new ConcurrentHashMap<>();
            static Processor saxon;

            public static void main(String[] arguments) throws Exception {
                System.setOut(System.err);
                refuseNetwork();
                saxon = new Processor(false);
                // This also turns off xsl:result-document, whose files each batch would overwrite.
                saxon.getUnderlyingConfiguration().setConfigurationProperty("http://saxon.sf.net/feature/allow-external-functions", false);
                long stack = Long.parseLong(arguments[0]);
                ExecutorService pool = Executors.newCachedThreadPool(task -> new Thread(null, task, "transform", stack));
                DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
                try {
                    while (true) {
                        int number = in.readInt();
                        byte[][] request = new byte[in.readInt()][];
                        for (int i = 0; i < request.length; i++)
                            in.readFully(request[i] = new byte[in.readInt()]);
                        pool.execute(() -> answer(number, serve(request)));
                    }
                } catch (EOFException end) {
                    Runtime.getRuntime().halt(0);
                } catch (Throwable error) {
                    System.err.println(error);
                    Runtime.getRuntime().halt(1);
                }
            }

            // For the whole JVM, since Saxon has many ways to open a URI: doc(), unparsed-text(), collection(), DTDs.
            static void refuseNetwork() {
                URL.setURLStreamHandlerFactory(protocol -> List.of("file", "jar", "jrt").contains(protocol) ? null : new URLStreamHandler() {
                    protected URLConnection openConnection(URL url) throws IOException { throw new IOException(refusal(url)); }
                    protected InetAddress getHostAddress(URL url) { return null; }
                });
                ProxySelector.setDefault(new ProxySelector() {
                    public List<Proxy> select(URI uri) { throw new SecurityException(refusal(uri)); }
                    public void connectFailed(URI uri, SocketAddress address, IOException error) { }
                });
            }

            static String refusal(Object uri) { return uri + " is no local file, and stylesheets have no network access"; }

            static List<Object> serve(byte[][] request) {
                Errors errors = new Errors();
                try {
                    return text(request[0]).equals("compile") ? compile(request, errors) : transform(request, errors);
                } catch (Exception | StackOverflowError error) {
                    return List.of("failed", errors.first != null ? errors.first : explain(error));
                } catch (Throwable error) {
                    return List.of("fatal", error.toString());
                }
            }

            // Fields: compile, the stylesheet's URI, and a name and a value for each parameter.
            static List<Object> compile(byte[][] request, Errors errors) throws Exception {
                XsltCompiler compiler = saxon.newXsltCompiler();
                compiler.setErrorListener(errors);
                for (int i = 2; i < request.length; i += 2)
                    compiler.setParameter(QName.fromClarkName(text(request[i])), new XdmAtomicValue(text(request[i + 1]), ItemType.UNTYPED_ATOMIC));
                XsltExecutable sheet = compiler.compile(new StreamSource(text(request[1])));
                Properties output = new net.sf.saxon.jaxp.TemplatesImpl(sheet).getOutputProperties();
                sheets.put(text(request[1]), sheet);
                outputs.put(text(request[1]), output);
                return List.of("ok", output.getProperty("method", "xml"));
            }

            // Fields: transform, the stylesheet's URI, the document's URI, the document.
            static List<Object> transform(byte[][] request, Errors errors) throws Exception {
                List<Object> answer = new ArrayList<>(List.of("ok", ""));
                XsltTransformer transformer = sheets.get(text(request[1])).load();
                transformer.setErrorListener(errors);
                transformer.setMessageListener((MessageListener2) (content, code, terminates, place) -> {
                    if (terminates)
                        errors.first = content.getStringValue();
                    answer.add(content.getStringValue());
                });
                ByteArrayOutputStream result = new ByteArrayOutputStream();
                Serializer serializer = saxon.newSerializer(result);
                if (outputs.get(text(request[1])).getProperty("encoding", "").matches("(?i)utf-?(16|32).*"))
                    serializer.setOutputProperty(Serializer.Property.ENCODING, "UTF-8");
                transformer.setSource(new StreamSource(new ByteArrayInputStream(request[3]), text(request[2])));
                transformer.setDestination(serializer);
                transformer.transform();
                // Some versions of Saxon only warn of a document() that they cannot read, and go on without it.
                if (errors.unread != null)
                    return List.of("failed", errors.unread);
                answer.set(1, result.toByteArray());
                return answer;
            }

            static synchronized void answer(int number, List<Object> fields) {
                try {
                    out.writeInt(number);
                    out.writeInt(fields.size());
                    for (Object field : fields) {
                        byte[] bytes = field instanceof byte[] ? (byte[]) field : field.toString().getBytes(UTF_8);
                        out.writeInt(bytes.length);
                        out.write(bytes);
                    }
                    out.flush();
                } catch (Throwable error) {
                    System.err.println(error);
                    Runtime.getRuntime().halt(1);
                }
            }

            static String explain(Throwable error) {
                String words = "";
                for (Throwable cause = error; cause != null; cause = cause.getCause()) {
                    String message = cause.getMessage() != null ? cause.getMessage() : cause.toString();
                    if (!words.contains(message))
                        words += (words.isEmpty() ? "" : ": ") + message;
                }
                return words;
            }

            static String text(byte[] bytes) { return new String(bytes, UTF_8); }

            static class Errors implements ErrorListener {
                String first, unread;

                public void warning(TransformerException error) {
                    if (unread == null && error instanceof XPathException && String.valueOf(((XPathException) error).getErrorCodeQName()).contains("FODC"))
                        unread = explain(error);
                }

                public void error(TransformerException error) { fatalError(error); }

                public void fatalError(TransformerException error) {
                    SourceLocator place = error.getLocator();
                    boolean isPlaced = place != null && place.getLineNumber() > 0 && place.getSystemId() != null;
                    if (first == null)
                        first = (isPlaced ? "line " + place.getLineNumber() + " of " + place.getSystemId().replaceAll(".*/", "") + ": " : "") + explain(error);
                }
            }
        }
        """;
}
