package io.beamsstream.catalog.rows;

import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.XMLFilterImpl;
import uk.ac.starlink.table.RowStore;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.votable.TableContentHandler;
import uk.ac.starlink.votable.TableHandler;

/** Reads a VOTable with an XML parser of our choosing, because STIL's own would follow entities and links. */
final class VoTable implements TableHandler {
    private final RowStore store = StoragePolicy.ADAPTIVE.makeRowStore();
    private int tables;

    /** Stops the parser for a reason that is not damage. */
    private static final class Refusal extends SAXException {
        private static final long serialVersionUID = 1;

        Refusal(String what) {
            super("this VOTable " + what + ", which is never followed; save it with its data inside it");
        }
    }

    private VoTable() {}

    static Rows read(TableText text, Consumer<String> warnings) throws TableException {
        StilRows.quieten();
        VoTable found = new VoTable();
        TableContentHandler content = new TableContentHandler(false);
        content.setReadHrefTables(false);
        content.setTableHandler(found);
        try {
            XMLReader parser = parser();
            parser.setContentHandler(content);
            parser.parse(new InputSource(text.after(0)));
        } catch (Refusal e) {
            throw new TableException(String.valueOf(e.getMessage()));
        } catch (IOException | SAXException | ParserConfigurationException | RuntimeException | AssertionError e) {
            throw LibraryFault.of("VOTable", e);
        }
        if (found.tables == 0) {
            throw new TableException("this XML file holds no VOTable with data");
        }
        if (found.tables > 1) {
            warnings.accept("the file holds several tables, and only the first is read");
        }
        return new StilRows("VOTable", found.store.getStarTable());
    }

    private static XMLReader parser() throws ParserConfigurationException, SAXException {
        SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
        factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
        factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
        factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        // Old VOTables name a DTD, and do not need it.
        factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        XMLReader parser = factory.newSAXParser().getXMLReader();
        parser.setProperty("http://xml.org/sax/properties/declaration-handler", new DefaultHandler2() {
            @Override
            public void internalEntityDecl(String name, String value) throws Refusal {
                throw new Refusal("declares an XML entity");
            }

            @Override
            public void externalEntityDecl(String name, @Nullable String publicId, String systemId) throws Refusal {
                throw new Refusal("declares an XML entity");
            }
        });
        return new XMLFilterImpl(parser) {
            @Override
            public void startElement(String uri, String name, String qualified, Attributes attributes)
                    throws SAXException {
                for (int i = 0; i < attributes.getLength(); i++) {
                    if (name.equalsIgnoreCase("STREAM")
                            && attributes.getLocalName(i).equalsIgnoreCase("href")) {
                        throw new Refusal("has its data behind a link");
                    }
                }
                super.startElement(uri, name, qualified, attributes);
            }

            @Override
            public void skippedEntity(String name) throws Refusal {
                throw new Refusal("uses an XML entity");
            }
        };
    }

    @Override
    public void startTable(StarTable table) throws SAXException {
        if (++tables == 1) {
            keep(() -> store.acceptMetadata(table));
        }
    }

    @Override
    public void rowData(Object[] row) throws SAXException {
        if (tables == 1) {
            keep(() -> store.acceptRow(row));
        }
    }

    @Override
    public void endTable() throws SAXException {
        if (tables == 1) {
            keep(store::endRows);
        }
    }

    private interface Step {
        void run() throws IOException;
    }

    private static void keep(Step step) throws SAXException {
        try {
            step.run();
        } catch (IOException e) {
            throw new SAXException(e);
        }
    }
}
