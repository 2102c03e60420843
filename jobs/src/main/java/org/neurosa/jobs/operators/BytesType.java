package org.neurosa.jobs.operators;

import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** Tells Flink to use a {@link BytesSerializer} for one of the {@link StreamTypes}. */
final class BytesType<T> extends TypeInformation<T> {
  private static final long serialVersionUID = 1;

  private final String name;

  BytesType(String name) {
    this.name = name;
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new BytesSerializer<>(name);
  }

  @Override
  public Class<T> getTypeClass() {
    return StreamTypes.<T>codec(name).type();
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof BytesType;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BytesType<?> type && name.equals(type.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
