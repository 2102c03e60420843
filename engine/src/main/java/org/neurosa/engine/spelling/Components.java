package org.neurosa.engine.spelling;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A public record's components by name, so that an encoding need not list them again. */
public final class Components {
  private static final ClassValue<RecordComponent[]> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          return type.getRecordComponents();
        }
      };

  private Components() {}

  /** Returns a record's values by name, in the order of their declaration. */
  public static Map<String, @Nullable Object> of(Record record) {
    var values = new LinkedHashMap<String, @Nullable Object>();
    for (RecordComponent component : OF_CLASS.get(record.getClass())) {
      try {
        values.put(component.getName(), component.getAccessor().invoke(record));
      } catch (ReflectiveOperationException e) {
        throw failure(e);
      }
    }
    return values;
  }

  /** Makes a record, asking for each component by its name and type. */
  public static <R> R make(Class<R> type, BiFunction<String, Type, @Nullable Object> values) {
    RecordComponent[] components = OF_CLASS.get(type);
    Class<?>[] types = new Class<?>[components.length];
    @Nullable Object[] arguments = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      types[i] = components[i].getType();
      arguments[i] = values.apply(components[i].getName(), components[i].getGenericType());
    }
    try {
      return type.getConstructor(types).newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  private static RuntimeException failure(ReflectiveOperationException error) {
    return error instanceof InvocationTargetException
            && error.getCause() instanceof RuntimeException refusal
        ? refusal
        : new IllegalStateException(error);
  }
}
