package io.beamsstream.catalog.rows;

import com.fasterxml.jackson.databind.util.ByteBufferBackedInputStream;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;

/** Goes through a Parquet file's pages before its library does, which checks no checksum and believes any size. */
final class ParquetPages {
    /** Writers aim at 1 MiB. The library holds a page several times over. */
    private static final long MAX_PAGE = Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 8);

    /** As many as the largest text table could hold. A few bytes of Parquet can stand for billions. */
    private static final long MAX_ROWS = 1 << 27;

    private static final long MAX_UNPACKED = 1L << 32;

    private static final Set<CompressionCodecName> CODECS = Set.of(
            CompressionCodecName.UNCOMPRESSED,
            CompressionCodecName.SNAPPY,
            CompressionCodecName.GZIP,
            CompressionCodecName.ZSTD,
            CompressionCodecName.LZ4_RAW);

    private ParquetPages() {}

    static void check(ParquetMetadata metadata, ByteBuffer file) throws IOException, TableException {
        long unpacked = 0;
        long rows = 0;
        for (BlockMetaData group : metadata.getBlocks()) {
            rows += group.getRowCount();
            if (rows > MAX_ROWS
                    || group.getCompressedSize() > Runtime.getRuntime().maxMemory() / 2) {
                throw tooLarge("it has too many rows in all, or in one group");
            }
            for (ColumnChunkMetaData chunk : group.getColumns()) {
                if (!CODECS.contains(chunk.getCodec())) {
                    throw new TableException("this Parquet table is compressed with " + chunk.getCodec()
                            + ", which is not read. Save it with snappy, zstd or gzip");
                }
                ByteBuffer pages =
                        file.slice(Math.toIntExact(chunk.getStartingPos()), Math.toIntExact(chunk.getTotalSize()));
                while (pages.hasRemaining()) {
                    unpacked += check(pages, UserText.quote(chunk.getPath().toDotString()));
                }
            }
            if (unpacked > MAX_UNPACKED) {
                throw tooLarge("it would take over 4 GiB");
            }
        }
    }

    /** Moves past one page, and gives its size once it is unpacked. */
    private static int check(ByteBuffer pages, String column) throws IOException, TableException {
        PageHeader header = Util.readPageHeader(new ByteBufferBackedInputStream(pages));
        int values = header.isSetDictionary_page_header()
                ? header.getDictionary_page_header().getNum_values()
                : header.isSetData_page_header()
                        ? header.getData_page_header().getNum_values()
                        : header.isSetData_page_header_v2()
                                ? header.getData_page_header_v2().getNum_values()
                                : 0;
        if (Math.max(header.getUncompressed_page_size(), values) > MAX_PAGE) {
            throw tooLarge("one page of the column " + column + " would take "
                    + (header.getUncompressed_page_size() >> 20) + " MiB");
        }
        ByteBuffer page = pages.slice(pages.position(), header.getCompressed_page_size());
        pages.position(pages.position() + page.remaining());
        CRC32 checksum = new CRC32();
        checksum.update(page);
        if (header.isSetCrc() && (int) checksum.getValue() != header.getCrc()) {
            throw new TableException(
                    "this Parquet table is damaged: a page of the column " + column + " fails its checksum");
        }
        return header.getUncompressed_page_size();
    }

    private static TableException tooLarge(String how) {
        return new TableException("this Parquet table is too large to unpack: " + how
                + ". Save it in smaller parts, or give Java more memory with JAVA_OPTS=-Xmx");
    }
}
