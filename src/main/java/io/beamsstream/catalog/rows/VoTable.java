package io.beamsstream.catalog.rows;

import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.util.BitSet;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.AttributesImpl;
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
            VoTableCheck check = new VoTableCheck();
            parse(text, check, new BitSet());
            parse(text, content, check.ofText);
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

    /** @param ofText the tables whose numbers STIL is told are text, since it takes a number that it cannot read for a blank */
    private static void parse(TableText text, ContentHandler handler, BitSet ofText)
            throws ParserConfigurationException, SAXException, IOException {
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
        XMLReader filter = new XMLFilterImpl(parser) {
            private int table = -1;

            @Override
            public void startElement(String uri, String name, String qualified, Attributes attributes)
                    throws SAXException {
                for (int i = 0; i < attributes.getLength(); i++) {
                    if (name.equalsIgnoreCase("STREAM")
                            && attributes.getLocalName(i).equalsIgnoreCase("href")) {
                        throw new Refusal("has its data behind a link");
                    }
                }
                table += name.equals("TABLE") ? 1 : 0;
                super.startElement(
                        uri,
                        name,
                        qualified,
                        name.equals("FIELD") && table >= 0 && ofText.get(table) ? asText(attributes) : attributes);
            }

            @Override
            public void skippedEntity(String name) throws Refusal {
                throw new Refusal("uses an XML entity");
            }
        };
        filter.setContentHandler(handler);
        filter.parse(new InputSource(text.after(0)));
    }

    private static Attributes asText(Attributes field) {
        if (field.getValue("arraysize") != null
                || !String.valueOf(field.getValue("datatype")).matches("short|int|long|float|double")) {
            return field;
        }
        AttributesImpl text = new AttributesImpl(field);
        text.setValue(text.getIndex("datatype"), "char");
        text.addAttribute("", "arraysize", "arraysize", "CDATA", "*");
        return text;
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
